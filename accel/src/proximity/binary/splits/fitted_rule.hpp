// The split rule for every volume that is fitted to the corners of its triangles.
#pragma once

#include <span>

#include "core/build/rules.hpp"
#include "proximity/binary/splits/triangle_list.hpp"

namespace pluck::accel {

template <Volume V>
struct FittedGroup {
    Range range;
    V volume;
};

/// Where to split is left to a strategy. It is called once per node, so it is chosen at run time
/// and the builder is compiled once per volume.
template <Volume V>
class FittedRule {
public:
    using Group = FittedGroup<V>;
    using Fit = V (*)(std::span<const Vec3f> points);
    using Strategy = Split<Group> (*)(FittedRule& rule, const Group& group);

    /// The mesh must not be empty.
    FittedRule(const Mesh& mesh, Fit fit, Strategy strategy)
        : triangles_(mesh), fit_(fit), strategy_(strategy) {}

    TriangleList& triangles() { return triangles_; }

    Group root() { return fitted(triangles_.all()); }
    Split<Group> split(const Group& group) { return strategy_(*this, group); }

    /// A position that would leave one side empty is replaced by the middle.
    Split<Group> cut(const Group& group, std::uint32_t position) {
        const auto [begin, end] = group.range;
        if (position == begin || position == end) position = begin + (end - begin) / 2;
        return {fitted({begin, position}), fitted({position, end})};
    }

    std::vector<std::uint32_t> take_order() { return triangles_.take_ids(); }

private:
    Group fitted(Range range) const { return {range, fit_(triangles_.corners(range))}; }

    TriangleList triangles_;
    Fit fit_;
    Strategy strategy_;
};

}  // namespace pluck::accel
