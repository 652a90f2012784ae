// The split rule of the surface area heuristic, with centres sorted into bins (Wald 2007).
#pragma once

#include <span>
#include <vector>

#include <pluck/accel/mesh.hpp>

#include "core/build/bins.hpp"
#include "core/build/rules.hpp"
#include "core/runtime/pages.hpp"

namespace pluck::accel {

class BinnedSah {
public:
    struct Group {
        Range range;
        Box3f volume;
        SimdBox keys;  ///< Around the primitives' keys.
    };

    /// `leaf_size` is a power of two: a leaf costs the same with any number up to it. The list has
    /// room for `spare` more primitives, for a rule that is built on this one.
    BinnedSah(const Mesh& mesh, std::uint32_t leaf_size, std::uint32_t spare = 0);
    BinnedSah(std::span<const Box3f> boxes, std::uint32_t leaf_size);

    Group root() const { return root_; }
    Split<Group> split(const Group& group) { return apply(group, best_candidate(group)); }
    Split<Group> cut(const Group& group, std::uint32_t position) const;
    std::vector<std::uint32_t> take_order();

protected:
    ObjectSplit best_candidate(const Group& group) const;
    Split<Group> apply(const Group& group, const ObjectSplit& candidate);
    Group group_of(Range range) const;

    /// The factor on lengths that keeps a group's areas near 1.
    static float unit_of(const Group& group) { return 1 / max_component(group.volume.size()); }

    std::uint32_t capacity_;
    int leaf_bits_;
    Pages<BoxPrimitive> primitives_;

private:
    template <class BoxOf>
    void fill(std::uint32_t count, const BoxOf& box_of);

    Group root_;
};

static_assert(SplitRule<BinnedSah>);

}  // namespace pluck::accel
