// Finding the closest point of a mesh for one point.
//
// No other point fills its waits, so it keeps its chain of dependent steps short: it guesses two
// leaves, and then lists all that could beat them, in steps that do not depend on each other.
#if defined(PLUCK_PROXIMITY_WIDE_SINGLE_POINT_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_PROXIMITY_WIDE_SINGLE_POINT_INL
#undef PLUCK_PROXIMITY_WIDE_SINGLE_POINT_INL
#else
#define PLUCK_PROXIMITY_WIDE_SINGLE_POINT_INL
#endif

#include <algorithm>
#include <limits>

#include "core/build/binary_bvh.hpp"
#include "core/simd/compress_inl.hpp"
#include "proximity/wide/traversal/point_bound_inl.hpp"
#include "proximity/wide/traversal/point_leaf_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

class SinglePointTraversal {
public:
    /// The tree must have more than one leaf.
    PLUCK_INLINE SinglePointTraversal(const PreciseLeaves& leaves, const Vec3d& point,
                                      double max_distance)
        : rounded_(broadcast(NodeTag(), Vec3f(point))),
          nodes_(leaves.tree().nodes.get()),
          leaves_(leaves),
          point_(point),
          margin_(point_margin(leaves, point)),
          bound_(widened_square(square_limit(max_distance), margin_)) {}

    /// Gives up if too many boxes are about equally near, as at the centre of a fine sphere.
    PLUCK_INLINE bool run() {
        Step path[max_tree_depth + 1];
        const int depth = descend_greedily(path);
        Lists lists;
        for (int level = 0; level < depth; ++level) {
            for (int first = 0; first < width; first += node_lanes) {
                list_near(lists, *path[level].node, first,
                          Load(NodeTag(), path[level].gaps + first));
            }
        }
        for (std::size_t i = 0; i < node_count_; ++i) {
            if (std::max(node_count_, leaf_count_) + width > capacity) return false;
            open(lists, nodes_[lists.nodes[i]]);
        }
        test_near_leaves(lists);
        return true;
    }

    PLUCK_INLINE ClosestPoint result() const { return closest_point_on(leaves_, nearest_, point_); }

private:
    static constexpr int width = OrientedNode::width;
    static constexpr std::size_t capacity = 512;
    static_assert(capacity >= std::size_t{max_tree_depth + 1} * width,
                  "a path's children must fit");

    // A node of the greedy descent. Gaps are squared, and infinite for the children it took.
    struct Step {
        alignas(32) float gaps[width];
        const OrientedNode* node;
    };

    struct Lists {
        std::uint32_t nodes[capacity], leaves[capacity];
        float leaf_gaps[capacity];
    };

    // Tests the two most promising leaves under the most promising node, and returns its depth.
    PLUCK_INLINE int descend_greedily(Step* path) {
        const OrientedNode* node = &nodes_[nodes_[0].child[0]];
        for (int depth = 0;; ++depth) {
            Step& step = path[depth];
            step.node = node;
            Ranking ranking;
            for (int first = 0; first < width; first += node_lanes) {
                const Boxes boxes = child_boxes(*node, first);
                const Row gaps = boxes.square_gap(rounded_);
                Store(gaps, NodeTag(), step.gaps + first);
                ranking.set(first, promise(boxes, rounded_, gaps),
                            child_priorities(*node, first) >= row_of(0));
            }
            const int best = ranking.next();
            cross_out(step, best);
            if (!node->holds_leaf(best)) {
                node = &nodes_[node->child[best]];
                continue;
            }
            const int next = ranking.next();  // every node but the first has two children or more
            const int second = best + node->holds_leaf(next) * (next - best);
            cross_out(step, second);
            test(node->child[best], node->child[second]);
            return depth + 1;
        }
    }

    // In whole rows, since a load that spans a smaller store has to wait for it to retire.
    static PLUCK_INLINE void cross_out(Step& step, int slot) {
        const NodeTag d;
        const hn::RebindToSigned<NodeTag> ints;
        for (int first = 0; first < width; first += node_lanes) {
            const RowMask taken = RebindMask(d, Iota(ints, first) == Set(ints, slot));
            const Row never = row_of(std::numeric_limits<float>::infinity());
            Store(IfThenElse(taken, never, Load(d, step.gaps + first)), d, step.gaps + first);
        }
    }

    PLUCK_INLINE void open(Lists& lists, const OrientedNode& node) {
        for (int first = 0; first < width; first += node_lanes) {
            list_near(lists, node, first, child_boxes(node, first).square_gap(rounded_));
            tighten(nearest_anchor(node, first, rounded_));
        }
    }

    PLUCK_INLINE void list_near(Lists& lists, const OrientedNode& node, int first, Row gaps) {
        const IndexTag d;
        const RowMask near = gaps <= row_of(bound_);
        const Row priorities = child_priorities(node, first);
        const auto children = Load(d, node.child + first);
        const auto inner = RebindMask(d, And(near, priorities > row_of(0)));
        StoreU(compress(d, children, inner), d, lists.nodes + node_count_);
        node_count_ += CountTrue(d, inner);
        const RowMask leaves = And(near, priorities == row_of(0));
        StoreU(compress(d, children, RebindMask(d, leaves)), d, lists.leaves + leaf_count_);
        StoreU(compress(NodeTag(), gaps, leaves), NodeTag(), lists.leaf_gaps + leaf_count_);
        leaf_count_ += CountTrue(NodeTag(), leaves);
    }

    PLUCK_INLINE void test_near_leaves(const Lists& lists) {
        for (std::size_t i = 0; i < leaf_count_; i += 2) {
            const std::size_t next = std::min(i + 1, leaf_count_ - 1);
            if (std::min(lists.leaf_gaps[i], lists.leaf_gaps[next]) > bound_) continue;
            test(lists.leaves[i], lists.leaves[next]);
        }
    }

    PLUCK_INLINE void test(std::uint32_t one, std::uint32_t other) {
        improve(nearest_, leaves_, one, other, point_);
        tighten(static_cast<float>(nearest_.square));
    }

    PLUCK_INLINE void tighten(float square) {
        bound_ = std::min(bound_, widened_square(square, margin_));
    }

    Rows rounded_;
    const OrientedNode* nodes_;
    const PreciseLeaves& leaves_;
    Vec3d point_;
    float margin_, bound_;
    Nearest nearest_;
    std::size_t node_count_ = 0, leaf_count_ = 0;  // in the lists
};

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
