// Counting, with their signs, the triangles that a ray along a coordinate axis passes through.
#if defined(PLUCK_PROXIMITY_WIDE_CROSSING_TRAVERSAL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_PROXIMITY_WIDE_CROSSING_TRAVERSAL_INL
#undef PLUCK_PROXIMITY_WIDE_CROSSING_TRAVERSAL_INL
#else
#define PLUCK_PROXIMITY_WIDE_CROSSING_TRAVERSAL_INL
#endif

#include <optional>

#include "proximity/wide/layout/winding.hpp"
#include "proximity/wide/traversal/frontier_inl.hpp"
#include "proximity/wide/traversal/point_bound_inl.hpp"
#include "proximity/wide/traversal/point_leaf_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

/// The separating axis test for a ray and boxes that are widened by `margin`.
PLUCK_INLINE RowMask ray_meets(const Boxes& boxes, const Rows& origin, const Rows& direction,
                               Row margin) {
    const Rows start = boxes.axes.times(origin - boxes.center), way = boxes.axes.times(direction);
    const Rows h = boxes.half + Rows{margin, margin, margin}, w = abs(way);
    const Rows ahead{CopySignToAbs(row_of(1), way.x) * start.x,
                     CopySignToAbs(row_of(1), way.y) * start.y,
                     CopySignToAbs(row_of(1), way.z) * start.z};
    const Rows reach{MulAdd(h.y, w.z, h.z * w.y), MulAdd(h.z, w.x, h.x * w.z),
                     MulAdd(h.x, w.y, h.y * w.x)};
    return Max(largest(ahead - h), largest(abs(cross(start, way)) - reach)) <= row_of(0);
}

/// Lists the children of the batch's nodes that the ray meets.
PLUCK_INLINE void open_along_ray(const OrientedBvh& tree, const Rows& origin, const Rows& direction,
                                 Row margin, Frontiers& lists) {
    const std::size_t count = lists.batch.size;
    Appender pending(lists.pending, count * OrientedNode::width);
    Appender leaves(lists.leaves, count * OrientedNode::width);
    const Row zero = row_of(0);
    for (std::size_t i = 0; i < count; ++i) {
        const OrientedNode& node = tree.nodes[lists.batch[i][0]];
        for (int first = 0; first < OrientedNode::width; first += node_lanes) {
            const RowMask met = ray_meets(child_boxes(node, first), origin, direction, margin);
            const Row priority = child_priorities(node, first);
            const IndexRow children = Load(IndexTag(), node.child + first);
            pending.add(And(met, priority > zero), 0, children, 0, zero);
            leaves.add(And(met, priority == zero), 0, children, 0, zero);
        }
    }
}

/// The weights of the triangles that the ray leaves by the front, less those that it enters there.
/// Nothing if moving their corners by `clearance` could change that.
PLUCK_INLINE std::optional<int> leaf_crossings(const WindingNumbers& winding,
                                               const Frontier& leaves, const Vec3d& origin,
                                               const Vec3d& direction, double clearance) {
    const LeafDoubles d;
    const auto zero = Zero(d), margin = Set(d, clearance);
    const Points<hn::Vec<LeafDoubles>> way{Set(d, direction.x), Set(d, direction.y),
                                           Set(d, direction.z)};
    auto sum = zero;
    for (std::size_t i = 0; i < leaves.size; ++i) {
        const std::uint32_t leaf = leaves[i][0];
        for (std::size_t first = 0; first < OrientedLeaf::width; first += Lanes(d)) {
            const auto triangles = triangles_around(origin, winding.leaves(), leaf, first);
            const auto weights = PromoteTo(
                d, LoadU(hn::Rebind<float, LeafDoubles>(), winding.weights(leaf) + first));
            // How many edges the ray passes clearly on the left, and clearly on the right.
            auto left = zero, right = zero;
            for (int k = 0; k < 3; ++k) {
                const auto across = cross(triangles.edge(k), way);
                const auto side = dot(across, triangles.corners[k]), band = margin * norm1(across);
                left += IfThenElseZero(side > band, Set(d, 1));
                right += IfThenElseZero(Neg(side) > band, Set(d, 1));
            }
            const auto normal = triangles.normal();
            const auto height = dot(normal, triangles.corners[0]);
            const auto is_missed = Or(left * right > zero, weights == zero);
            const auto is_pierced =
                And(Max(left, right) == Set(d, 3), Abs(height) > margin * norm1(normal));
            if (!AllTrue(d, Or(is_missed, is_pierced))) return std::nullopt;
            const auto sign = CopySignToAbs(Set(d, 1), height);
            sum += IfThenElseZero(And(is_pierced, sign * (left - right) > zero), sign * weights);
        }
    }
    return static_cast<int>(GetLane(SumOfLanes(d, sum)));
}

inline std::optional<int> traverse_for_crossings(const WindingNumbers& winding, Vec3d origin,
                                                 Vec3d direction, double clearance) {
    const Rows start = broadcast(NodeTag(), Vec3f(origin));
    const Rows way = broadcast(NodeTag(), Vec3f(direction));
    const Row margin =
        row_of(point_margin(winding.leaves(), origin) + static_cast<float>(clearance));
    Frontiers& lists = Frontiers::fresh();
    Appender(lists.pending, 1).add(FirstN(NodeTag(), 1), 0, Zero(IndexTag()), 0, row_of(0));
    while (lists.pending.size > 0) {
        take_batch(lists.pending, lists.pending.size, lists.batch, row_of(0));
        open_along_ray(winding.tree(), start, way, margin, lists);
    }
    return leaf_crossings(winding, lists.leaves, origin, direction, clearance);
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
