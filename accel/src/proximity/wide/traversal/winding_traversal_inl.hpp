// Summing the solid angle that a mesh subtends at a point.
#if defined(PLUCK_PROXIMITY_WIDE_WINDING_TRAVERSAL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_PROXIMITY_WIDE_WINDING_TRAVERSAL_INL
#undef PLUCK_PROXIMITY_WIDE_WINDING_TRAVERSAL_INL
#else
#define PLUCK_PROXIMITY_WIDE_WINDING_TRAVERSAL_INL
#endif

#include <hwy/contrib/math/math-inl.h>

#include <numbers>

#include "proximity/wide/layout/winding.hpp"
#include "proximity/wide/traversal/frontier_inl.hpp"
#include "proximity/wide/traversal/point_leaf_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

/// Half of each triangle's solid angle at zero, which Van Oosterom and Strackee (1983) give as the
/// angle of a complex number. Its signs take doubles, close to a triangle; its size does not.
/// From a point on a triangle it is zero, half way between what it is from either side.
PLUCK_INLINE auto half_solid_angles(const Triangles<hn::Vec<LeafDoubles>>& triangles) {
    const LeafDoubles d;
    const auto& [a, b, c] = triangles.corners;
    const auto la = Sqrt(dot(a, a)), lb = Sqrt(dot(b, b)), lc = Sqrt(dot(c, c));
    const auto y = dot(a, triangles.normal());
    const auto x = MulAdd(MulAdd(la, lb, dot(a, b)), lc, MulAdd(dot(b, c), la, dot(c, a) * lb));
    const auto size = Max(Abs(x) + Abs(y), Set(d, std::numeric_limits<double>::min()));
    // Scaled like this, the height is all that the arc tangent needs.
    const hn::Rebind<float, LeafDoubles> f;
    const auto height = DemoteTo(f, Abs(y) / size);
    const auto acute = PromoteTo(d, hn::Atan(f, height / Max(Set(f, 1) - height, Set(f, tiny))));
    const auto angle = IfThenElse(x < Zero(d), Set(d, std::numbers::pi) - acute, acute);
    return IfThenZeroElse(y == Zero(d), CopySignToAbs(angle, y));
}

/// The frontier's first indices are of leaves.
PLUCK_INLINE double leaf_solid_angles(const WindingNumbers& winding, const Frontier& leaves,
                                      const Vec3d& point) {
    const LeafDoubles d;
    auto sum = Zero(d);
    for (std::size_t i = 0; i < leaves.size; ++i) {
        const std::uint32_t leaf = leaves[i][0];
        for (std::size_t first = 0; first < OrientedLeaf::width; first += Lanes(d)) {
            const auto angles =
                half_solid_angles(triangles_around(point, winding.leaves(), leaf, first));
            const auto weights =
                LoadU(hn::Rebind<float, LeafDoubles>(), winding.weights(leaf) + first);
            sum += PromoteTo(d, weights) * angles;
        }
    }
    return 2 * GetLane(SumOfLanes(d, sum));
}

/// Returns the solid angles of the far children of the batch's nodes, and lists the others.
PLUCK_INLINE Row open_dipoles(const WindingNumbers& winding, const Rows& point, Row far,
                              Frontiers& lists) {
    const std::size_t count = lists.batch.size;
    Appender pending(lists.pending, count * OrientedNode::width);
    Appender leaves(lists.leaves, count * OrientedNode::width);
    const NodeTag d;
    Row sum = Zero(d);
    for (std::size_t i = 0; i < count; ++i) {
        const OrientedNode& node = winding.tree().nodes[lists.batch[i][0]];
        const DipoleNode& dipoles = winding.dipoles(lists.batch[i][0]);
        for (int first = 0; first < OrientedNode::width; first += node_lanes) {
            const Rows offset = load_points(d, dipoles.center, first) - point;
            const Row square = dot(offset, offset);
            const RowMask near = square <= far * Load(d, dipoles.square_radius + first);
            const Row facing = dot(offset, load_points(d, dipoles.moment, first));
            sum += IfThenZeroElse(near, facing / (square * Sqrt(square)));
            const RowMask is_leaf = child_priorities(node, first) == Zero(d);
            const IndexRow children = Load(IndexTag(), node.child + first);
            pending.add(AndNot(is_leaf, near), 0, children, 0, Zero(d));
            leaves.add(And(is_leaf, near), 0, children, 0, Zero(d));
        }
    }
    return sum;
}

inline double traverse_for_solid_angle(const WindingNumbers& winding, Vec3d point, float far) {
    const Rows scaled = broadcast(NodeTag(), Vec3f(point * winding.unit()));
    Frontiers& lists = Frontiers::fresh();
    Appender(lists.pending, 1).add(FirstN(NodeTag(), 1), 0, Zero(IndexTag()), 0, row_of(0));
    Row sum = row_of(0);
    while (lists.pending.size > 0) {
        take_batch(lists.pending, lists.pending.size, lists.batch, row_of(0));
        sum += open_dipoles(winding, scaled, row_of(far), lists);
    }
    return GetLane(SumOfLanes(NodeTag(), sum)) + leaf_solid_angles(winding, lists.leaves, point);
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
