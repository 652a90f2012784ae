// Finding the closest point of a mesh for each of a block of points.
//
// The points share one breadth-first traversal, so that the steps of one fill the waits of another.
#if defined(PLUCK_PROXIMITY_WIDE_POINT_TRAVERSAL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_PROXIMITY_WIDE_POINT_TRAVERSAL_INL
#undef PLUCK_PROXIMITY_WIDE_POINT_TRAVERSAL_INL
#else
#define PLUCK_PROXIMITY_WIDE_POINT_TRAVERSAL_INL
#endif

#include <algorithm>
#include <array>
#include <utility>

#include <pluck/accel/closest_point.hpp>

#include "proximity/wide/layout/wide_proximity_bvh.hpp"
#include "proximity/wide/traversal/frontier_inl.hpp"
#include "proximity/wide/traversal/point_bound_inl.hpp"
#include "proximity/wide/traversal/point_leaf_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

/// On its frontiers, the first index is of a point, the second of a node or leaf, and gaps are
/// squared.
class PointTraversal {
public:
    PointTraversal(const PreciseLeaves& leaves, std::span<const Vec3d> points, double max_distance)
        : tree_(leaves.tree()), leaves_(leaves), points_(points), lists_(Frontiers::fresh()) {
        Appender pending(lists_.pending, points.size());
        const std::uint32_t top = tree_.nodes[0].holds_leaf(0) ? 0 : tree_.nodes[0].child[0];
        for (std::uint32_t i = 0; i < points.size(); ++i) {
            rounded_[i] = Vec3f(points[i]);
            margins_[i] = point_margin(leaves, points[i]);
            bounds_[i] = widened_square(square_limit(max_distance), margins_[i]);
            nearest_[i] = {};
            pending.add(FirstN(NodeTag(), 1), 1, Set(IndexTag(), top), i, row_of(0));
        }
    }

    void run() {
        constexpr std::size_t batch_size = 2048;
        descend_greedily();
        while (lists_.pending.size > 0) {
            take_near(lists_.pending, batch_size);
            open_batch();
            take_near(lists_.leaves, lists_.leaves.size);
            for (std::size_t i = 0; i < lists_.batch.size; ++i) {
                if (i + lookahead < lists_.batch.size)
                    leaves_.prefetch(lists_.batch[i + lookahead][1]);
                const auto [point, leaf] = lists_.batch[i];
                if (leaf != first_leaf_[point]) test(point, leaf);
            }
        }
    }

    ClosestPoint result(std::size_t i) const {
        return closest_point_on(leaves_, nearest_[i], points_[i]);
    }

private:
    static constexpr std::size_t lookahead = 3;  // leaves

    template <class T>
    using PerPoint = std::array<T, WideProximityBvh::point_block>;

    // Lowers a point's bound to the square of a distance that the surface is known to be within.
    PLUCK_INLINE void tighten(std::uint32_t point, float square) {
        bounds_[point] = std::min(bounds_[point], widened_square(square, margins_[point]));
    }

    PLUCK_INLINE void take_near(Frontier& from, std::size_t most) {
        const hn::RebindToSigned<NodeTag> d;
        take_batch(from, most, lists_.batch, [&](std::size_t first, RowMask present) HWY_ATTR {
            const auto points = BitCast(d, LoadU(IndexTag(), &from.indices[0][first]));
            return GatherIndex(NodeTag(), bounds_.data(),
                               IfThenElseZero(RebindMask(d, present), points));
        });
    }

    // Takes every point down its most promising children to one leaf, a level at a time.
    void descend_greedily() {
        PerPoint<std::uint32_t> descending;
        for (std::uint32_t i = 0; i < points_.size(); ++i) {
            descending[i] = i;
            first_leaf_[i] = lists_.pending[i][1];
        }
        for (std::size_t count = points_.size(); count > 0;) {
            const std::size_t end = std::exchange(count, 0);
            for (std::size_t i = 0; i < end; ++i) {
                const std::uint32_t point = descending[i];
                const OrientedNode& node = tree_.nodes[first_leaf_[point]];
                const int slot = most_promising(node, broadcast(NodeTag(), rounded_[point]));
                first_leaf_[point] = node.child[slot];
                descending[count] = point;
                count += !node.holds_leaf(slot);
            }
        }
        for (std::uint32_t i = 0; i < points_.size(); ++i) {
            if (i + lookahead < points_.size()) leaves_.prefetch(first_leaf_[i + lookahead]);
            test(i, first_leaf_[i]);
        }
    }

    static PLUCK_INLINE int most_promising(const OrientedNode& node, const Rows& point) {
        Ranking ranking;
        for (int first = 0; first < OrientedNode::width; first += node_lanes) {
            const Boxes boxes = child_boxes(node, first);
            const Row key = promise(boxes, point, boxes.square_gap(point));
            ranking.set(first, key, child_priorities(node, first) >= row_of(0));
        }
        return ranking.next();
    }

    void open_batch() {
        const std::size_t count = lists_.batch.size;
        Appender pending(lists_.pending, count * OrientedNode::width);
        Appender leaves(lists_.leaves, count * OrientedNode::width);
        for (std::size_t i = 0; i < count; ++i) {
            const auto [index, node_index] = lists_.batch[i];
            const OrientedNode& node = tree_.nodes[node_index];
            const Rows point = broadcast(NodeTag(), rounded_[index]);
            for (int first = 0; first < OrientedNode::width; first += node_lanes) {
                const Row gaps = child_boxes(node, first).square_gap(point);
                const RowMask near = gaps <= row_of(bounds_[index]);
                const Row priorities = child_priorities(node, first);
                const IndexRow children = Load(IndexTag(), node.child + first);
                pending.add(And(near, priorities > row_of(0)), 1, children, index, gaps);
                leaves.add(And(near, priorities == row_of(0)), 1, children, index, gaps);
                tighten(index, nearest_anchor(node, first, point));
            }
        }
    }

    PLUCK_INLINE void test(std::uint32_t point, std::uint32_t leaf) {
        Nearest& nearest = nearest_[point];
        improve(nearest, leaves_, leaf, points_[point]);
        tighten(point, static_cast<float>(nearest.square));
    }

    const OrientedBvh& tree_;
    const PreciseLeaves& leaves_;
    std::span<const Vec3d> points_;
    Frontiers& lists_;
    PerPoint<Vec3f> rounded_;
    PerPoint<float> margins_, bounds_;
    PerPoint<std::uint32_t> first_leaf_{};  // which each point has already been tested against
    PerPoint<Nearest> nearest_;
};

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
