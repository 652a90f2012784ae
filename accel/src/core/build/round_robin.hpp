// Mahovsky's builder: centroids against the middle plane of the box, on x, y and z in turn.
#pragma once

#include <vector>

#include "core/build/box_bvh.hpp"
#include "core/build/rules.hpp"
#include "core/runtime/pages.hpp"

namespace pluck::accel {

class RoundRobin {
public:
    struct Group {
        Range range;
        Box3f volume;
        int axis = 0;  ///< Whose turn it is.
    };

    RoundRobin(const Mesh& mesh, const RoundRobinOptions& options);

    Group root() const { return group_of({0, count_}, 0); }
    Split<Group> split(const Group& group);
    Split<Group> cut(const Group& group, std::uint32_t position) const;
    std::vector<std::uint32_t> take_order();

    /// How far a box is widened on every side: epsilon times its largest coordinate.
    float padding(const Box3f& box) const;

    /// Whether the padding would be most of the box's width, so that a split gains nothing.
    bool is_skinny(const Box3f& box, int axis) const {
        return box.size()[axis] <= 2 * padding(box);
    }

private:
    struct Primitive {
        Box3f box;
        std::array<float, 3> centroid;
        std::uint32_t id;
    };

    Group group_of(Range range, int axis) const;
    Split<Group> divided(Range range, std::uint32_t position, int axis) const;
    std::uint32_t partition(const Group& group, int axis);

    RoundRobinOptions options_;
    std::uint32_t count_;
    Pages<Primitive> primitives_;
};

static_assert(SplitRule<RoundRobin>);

/// The boxes include the epsilon. Throws InputError for options out of range.
BoxBvh build_round_robin(const Mesh& mesh, const RayTreeOptions& options);

}  // namespace pluck::accel
