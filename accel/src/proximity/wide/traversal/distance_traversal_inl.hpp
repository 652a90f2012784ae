// Finding the nearest pair of triangles.
//
// A depth-first traversal spends most of its time waiting: for the node it has just chosen, and
// after each branch it has guessed wrong. This one opens a whole level of pairs at a time, in a
// loop with no branch that depends on them. The distances between anchors tighten the bound as it
// descends.
#if defined(PLUCK_PROXIMITY_WIDE_DISTANCE_TRAVERSAL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_PROXIMITY_WIDE_DISTANCE_TRAVERSAL_INL
#undef PLUCK_PROXIMITY_WIDE_DISTANCE_TRAVERSAL_INL
#else
#define PLUCK_PROXIMITY_WIDE_DISTANCE_TRAVERSAL_INL
#endif

#include <limits>

#include "proximity/wide/traversal/collision_traversal_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

class DistanceTraversal {
public:
    DistanceTraversal(const TreePair& trees, DistanceQuery& query)
        : trees_(trees), query_(query), lists_(frontiers_at_roots(trees)) {
        follow_query();
    }

    void run() {
        constexpr std::size_t batch_size = 256;
        // Anchors give a poor bound on large triangles, and cannot end a query early: both take a
        // real pair of triangles.
        const int rounds_per_descent = query_.may_end_early() ? 1 : 4;
        int round = 0;
        do {
            take_batch(lists_.pending, batch_size, lists_.batch, row_of(bound_));
            if (lists_.batch.size > 0 && round++ % rounds_per_descent == 0) {
                descend_greedily(lists_.batch[lists_.batch.nearest()]);
            }
            open_batch();
            test_leaves();
        } while (lists_.pending.size > 0 && !query_.done());
    }

private:
    // Descends to one promising pair of leaves. Gaps alone would favour the loosest boxes.
    void descend_greedily(SlotPair pair) {
        while (!trees_.are_leaves(pair)) {
            const Opened opened = trees_.open(pair);
            Ranking ranking;
            for (int first = 0; first < OrientedNode::width; first += node_lanes) {
                const RelativeBoxes relative = opened.relative(first);
                const Row key = MulAdd(Sqrt(relative.square_offset()), row_of(0.6f),
                                       Max(relative.gap(), row_of(0)));
                ranking.set(first, key, opened.filled(first));
            }
            query_.cost.volume_tests += OrientedNode::width;
            pair = opened.child_pair(ranking.next());
        }
        test(pair);
    }

    void open_batch() {
        const std::size_t count = lists_.batch.size;
        Appender pending(lists_.pending, count * OrientedNode::width);
        Appender leaves(lists_.leaves, count * OrientedNode::width);
        const Row bound = row_of(bound_);
        Row least_square = row_of(std::numeric_limits<float>::infinity());
        for (std::size_t i = 0; i < count; ++i) {
            const Opened opened = trees_.open(lists_.batch[i]);
            for (int first = 0; first < OrientedNode::width; first += node_lanes) {
                const Row gaps = opened.relative(first).gap();
                opened.enqueue(first, gaps <= bound, gaps, pending, leaves);
                least_square = Min(least_square, opened.square_anchor_gaps(first));
            }
        }
        query_.cost.volume_tests += count * OrientedNode::width;
        const float least = std::sqrt(GetLane(MinOfLanes(NodeTag(), least_square)));
        bound_ = std::min(bound_, least + 2 * trees_.margin);
    }

    void test_leaves() {
        Frontier& batch = lists_.batch;
        take_batch(lists_.leaves, lists_.leaves.size, batch, row_of(bound_));
        if (batch.size == 0) return;
        const auto test_if_near = [&](std::size_t i) HWY_ATTR {
            if (batch.gaps[i] <= bound_ && gap_along_best(batch[i]) <= bound_) test(batch[i]);
        };
        const std::size_t nearest = batch.nearest();
        test_if_near(nearest);
        for (std::size_t i = 0; i < batch.size && !query_.done(); ++i) {
            if (i != nearest) test_if_near(i);
        }
    }

    // Where surfaces curve away from their nearest points, this rules out all other leaves, for a
    // tenth of the cost of their triangle tests.
    PLUCK_INLINE float gap_along_best(SlotPair leaves) const {
        const hn::FixedTag<float, OrientedLeaf::width> d;
        auto gap = Set(d, base_gap_);
        for (int side = 0; side < 2; ++side) {
            const auto [corners] = leaf_triangles(d, trees_.leaf(side, leaves));
            const auto back = broadcast(d, backwards_[side]);
            gap += MinOfLanes(
                d, Min(Min(dot(back, corners[0]), dot(back, corners[1])), dot(back, corners[2])));
        }
        return GetLane(gap);
    }

    HWY_NOINLINE void test(SlotPair leaves) {
        const OrientedLeaf &a = trees_.leaf(0, leaves), &b = trees_.leaf(1, leaves);
        if (query_.triangle_test() != TriangleTest::automatic) {
            query_.test(a.triangles(), b.triangles());
            return follow_query();
        }
        const LeafPairs pairs = trees_.leaf_pairs(leaves);
        const LeafPairs::Tag d;
        PacketGaps gaps;
        std::uint32_t near = 0;
        const auto bound = Set(d, bound_ * trees_.unit);
        for (int first = 0; first < LeafPairs::count; first += LeafPairs::step) {
            const LeafPairs::Lanes &from = pairs.a(), to = pairs.b(first);
            // The nine pairs of edges cost several times as much, and are seldom needed.
            const auto rough = Max(face_gaps(from, to), centroid_gaps(from, to));
            if (AllTrue(d, rough > bound)) continue;
            const auto gap = Max(rough, edge_gaps(from, to));
            StoreU(gap, d, gaps.data() + first);
            near |= mask_bits(d, gap <= bound) << first;
        }
        query_.cost.triangle_tests += std::popcount(pairs.used());
        if (near == 0 || query_.done()) return;
        query_.test_nearest_first(gaps, near & pairs.used(),
                                  [&](int lane) { test_lane_exactly(a, b, lane, query_); });
        follow_query();
    }

    void follow_query() {
        bound_ = static_cast<float>(std::min<double>(bound_, query_.bound()));
        const Vec3d direction = query_.direction();
        const Transform& pose = query_.b_to_a();
        backwards_ = {Vec3f(-direction), Vec3f(inverse_rotated(pose, direction))};
        base_gap_ = static_cast<float>(dot(pose.translation, direction));
    }

    const TreePair& trees_;
    DistanceQuery& query_;
    Frontiers& lists_;
    float bound_ = std::numeric_limits<float>::max();
    // The direction between the nearest points so far: away from the other mesh in each tree's
    // frame, and the gap along it between the frames' zeros.
    std::array<Vec3f, 2> backwards_;
    float base_gap_ = 0;
};

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
