// Finding the first pair of triangles that touch, or all of them.
#if defined(PLUCK_PROXIMITY_WIDE_COLLISION_TRAVERSAL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_PROXIMITY_WIDE_COLLISION_TRAVERSAL_INL
#undef PLUCK_PROXIMITY_WIDE_COLLISION_TRAVERSAL_INL
#else
#define PLUCK_PROXIMITY_WIDE_COLLISION_TRAVERSAL_INL
#endif

#include <bit>

#include "core/build/rules.hpp"
#include "proximity/wide/traversal/tree_pair_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

/// A bit for each of the pairs that floats cannot show to be apart.
HWY_NOINLINE inline std::uint32_t filter_leaf_pairs(const TreePair& trees, SlotPair leaves,
                                                    ProximityCost& cost) {
    const LeafPairs pairs = trees.leaf_pairs(leaves);
    const auto margin = Set(LeafPairs::Tag(), trees.margin * trees.unit);
    const std::uint32_t used = pairs.used();
    cost.triangle_tests += std::popcount(used);
    std::uint32_t left = 0;
    for (int first = 0; first < LeafPairs::count; first += LeafPairs::step) {
        left |= triangles_may_touch(pairs.a(), pairs.b(first), margin, used >> first) << first;
    }
    return left;
}

template <class Query>
void test_for_contact(const TreePair& trees, SlotPair leaves, Query& query) {
    const OrientedLeaf &a = trees.leaf(0, leaves), &b = trees.leaf(1, leaves);
    if (query.triangle_test() != TriangleTest::automatic) {
        return query.test(a.triangles(), b.triangles());
    }
    std::uint32_t left = filter_leaf_pairs(trees, leaves, query.cost);
    if (query.against_itself() && &a == &b) left &= LeafPairs::each_pair_once;
    for (; left != 0 && !query.done(); left &= left - 1) {
        test_lane_exactly(a, b, std::countr_zero(left), query);
    }
}

/// Depth first, and the nearest centres first, which seldom has to turn back where meshes cross.
/// It serves a distance query as well, whose answer is zero if it finds anything.
template <class Query>
void find_first_contact(const TreePair& trees, SlotPair pair, Query& query) {
    while (!trees.are_leaves(pair)) {
        const Opened opened = trees.open(pair);
        Ranking ranking;
        std::uint32_t slots = 0;
        for (int first = 0; first < OrientedNode::width; first += node_lanes) {
            const RelativeBoxes relative = opened.relative(first);
            const RowMask touching =
                And(relative.separation() <= row_of(trees.margin), opened.filled(first));
            ranking.set(first, relative.square_offset(), touching);
            slots |= mask_bits(NodeTag(), touching) << first;
        }
        query.cost.volume_tests += OrientedNode::width;
        // The ranking is slow to ask, and a near miss mostly leaves one child or none.
        if (slots == 0) return;
        while (!std::has_single_bit(slots)) {
            const int slot = ranking.next();
            slots ^= 1u << slot;
            find_first_contact(trees, opened.child_pair(slot), query);
            if (query.done()) return;
        }
        pair = opened.child_pair(std::countr_zero(slots));
    }
    test_for_contact(trees, pair, query);
}

PLUCK_INLINE void open_touching(const TreePair& trees, Frontiers& lists) {
    const std::size_t count = lists.batch.size;
    Appender pending(lists.pending, count * OrientedNode::width);
    Appender leaves(lists.leaves, count * OrientedNode::width);
    for (std::size_t i = 0; i < count; ++i) {
        const Opened opened = trees.open(lists.batch[i]);
        for (int first = 0; first < OrientedNode::width; first += node_lanes) {
            const RowMask touching = opened.relative(first).separation() <= row_of(trees.margin);
            opened.enqueue(first, touching, row_of(0), pending, leaves);
        }
    }
}

/// Order does not matter here, so pairs are opened in batches: no step waits for the one before.
HWY_NOINLINE inline void find_contacts_below(const TreePair& trees, Frontiers& lists,
                                             CollisionQuery& query) {
    constexpr std::size_t batch_size = 64;
    do {
        take_batch(lists.pending, batch_size, lists.batch, row_of(0));
        query.cost.volume_tests += lists.batch.size * OrientedNode::width;
        open_touching(trees, lists);
        for (std::size_t i = 0; i < lists.leaves.size && !query.done(); ++i) {
            test_for_contact(trees, lists.leaves[i], query);
        }
        lists.leaves.size = 0;
    } while (lists.pending.size > 0 && !query.done());
}

/// Lists each child with the later ones that it touches, and each leaf with itself.
PLUCK_INLINE void pair_siblings(const TreePair& trees, std::uint32_t node, Frontiers& lists) {
    constexpr int width = OrientedNode::width;
    Appender pending(lists.pending, width * width), leaves(lists.leaves, width * width);
    for (int slot = 0; slot < width; ++slot) {
        const Opened opened = trees.open_against(0, node, node * width + slot);
        if (opened.other_priority < 0) break;
        const int partner = opened.other_priority == 0 ? slot : slot + 1;
        for (int first = 0; first < width; first += node_lanes) {
            const RowMask touching = opened.relative(first).separation() <= row_of(trees.margin);
            const RowMask later = Iota(NodeTag(), first) >= row_of(partner);
            opened.enqueue(first, And(touching, later), row_of(0), pending, leaves);
        }
    }
}

/// Both trees are the same one.
inline void find_contacts_among_siblings(const TreePair& trees, Range nodes,
                                         CollisionQuery& query) {
    Frontiers& lists = Frontiers::fresh();
    for (std::uint32_t node = nodes.begin; node < nodes.end && !query.done(); ++node) {
        pair_siblings(trees, node, lists);
        find_contacts_below(trees, lists, query);
    }
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
