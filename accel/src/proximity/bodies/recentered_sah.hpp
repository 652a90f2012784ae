// The surface area heuristic for boxes in doubles.
#pragma once

#include <vector>

#include <pluck/accel/box.hpp>

#include "core/build/rules.hpp"

namespace pluck::accel {

/// Bins each group in floats around its own middle. In one frame for all, clusters of small bodies
/// that lie far apart would each round to a point, and get a tree that prunes nothing.
class RecenteredSah {
public:
    struct Primitive {
        Box3d box;
        std::uint32_t id;
    };

    struct Group {
        Range range;
        Box3d volume;
        Box3d centers;
    };

    /// No box may be empty.
    explicit RecenteredSah(std::vector<Primitive> primitives)
        : primitives_(std::move(primitives)) {}

    Group root() const { return group_of({0, static_cast<std::uint32_t>(primitives_.size())}); }
    Split<Group> split(const Group& group);
    Split<Group> cut(const Group& group, std::uint32_t position) const;
    std::vector<std::uint32_t> take_order();

private:
    Group group_of(Range range) const;

    std::vector<Primitive> primitives_;
};

static_assert(SplitRule<RecenteredSah>);

}  // namespace pluck::accel
