// The steps that all traversals of one BVH against another are made of.
#if defined(PLUCK_PROXIMITY_WIDE_TREE_PAIR_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_PROXIMITY_WIDE_TREE_PAIR_INL
#undef PLUCK_PROXIMITY_WIDE_TREE_PAIR_INL
#else
#define PLUCK_PROXIMITY_WIDE_TREE_PAIR_INL
#endif

#include <cstring>

#include <pluck/accel/transform.hpp>

#include "core/simd/float4.hpp"
#include "proximity/common/pair_query.hpp"
#include "proximity/wide/traversal/frontier_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

/// A box of each tree, as its node's index times eight plus its slot. Zero is the root.
using SlotPair = std::array<std::uint32_t, 2>;

class FloatPose {
public:
    // A column is stored whole, as it is loaded: a load of several fresh stores would stall.
    PLUCK_INLINE FloatPose(const Transform& map, double scale) {
        const auto store = [&](int k, Vec3d v) HWY_ATTR {
            const Float4 column = to_float4(Vec3f(v * scale));
            std::memcpy(columns_[k], &column, sizeof(column));
        };
        store(0, map.x);
        store(1, map.y);
        store(2, map.z);
        store(3, map.translation);
    }

    /// A point in each lane.
    template <class V>
    PLUCK_INLINE Points<V> points(const Points<V>& p) const {
        const auto spread = [this](int k) HWY_ATTR {
            return broadcast(hn::DFromV<V>(), {columns_[k][0], columns_[k][1], columns_[k][2]});
        };
        return advance(advance(advance(spread(3), spread(0), p.x), spread(1), p.y), spread(2), p.z);
    }

    /// One point or vector, for all lanes. It is moved with a coordinate to each lane and only then
    /// spread out, which takes a third of the multiplications.
    PLUCK_INLINE Rows point(const Vec3f& p) const { return moved(p, in_blocks(3)); }
    PLUCK_INLINE Rows vector(const Vec3f& v) const { return moved(v, row_of(0)); }

private:
    PLUCK_INLINE Row in_blocks(int k) const { return LoadDup128(NodeTag(), columns_[k]); }

    PLUCK_INLINE Rows moved(const Vec3f& v, Row sum) const {
        for (int k = 0; k < 3; ++k) sum = MulAdd(in_blocks(k), row_of(v[k]), sum);
        return {hn::Broadcast<0>(sum), hn::Broadcast<1>(sum), hn::Broadcast<2>(sum)};
    }

    alignas(16) float columns_[4][4];
};

/// The larger box of a pair opened into its children, and the other brought to their frame.
struct Opened {
    int side;  ///< The tree of the opened box.
    std::uint32_t index;
    const OrientedNode& node;
    std::uint32_t other;
    Boxes other_box;
    Rows other_anchor;
    float other_priority;

    PLUCK_INLINE RelativeBoxes relative(int first) const {
        return {child_boxes(node, first), other_box};
    }
    PLUCK_INLINE RowMask filled(int first) const {
        return child_priorities(node, first) >= row_of(0);
    }

    PLUCK_INLINE Row square_anchor_gaps(int first) const {
        const Rows between = load_points(NodeTag(), node.anchor, first) - other_anchor;
        return dot(between, between);
    }

    PLUCK_INLINE SlotPair child_pair(int slot) const {
        const std::uint32_t child = index * OrientedNode::width + slot;
        return {side ? other : child, side ? child : other};
    }

    /// Sorts the wanted children into pairs of leaves and pairs that can be opened further.
    PLUCK_INLINE void enqueue(int first, RowMask wanted, Row gaps, Appender& pending,
                              Appender& leaves) const {
        const RowMask kept = And(wanted, filled(first));
        const RowMask both_leaves =
            child_priorities(node, first) + row_of(other_priority) == row_of(0);
        const IndexRow slots =
            Iota(IndexTag(), first) + Set(IndexTag(), index * OrientedNode::width);
        pending.add(AndNot(both_leaves, kept), side, slots, other, gaps);
        leaves.add(And(both_leaves, kept), side, slots, other, gaps);
    }
};

/// Four copies of a leaf fill the widest registers.
template <class D>
PLUCK_INLINE Triangles<hn::Vec<D>> leaf_triangles(D d, const OrientedLeaf& leaf) {
    Triangles<hn::Vec<D>> triangles;
    for (int i = 0; i < 3; ++i) {
        const auto& [x, y, z] = leaf.corners[i];
        triangles.corners[i] = {LoadDup128(d, x), LoadDup128(d, y), LoadDup128(d, z)};
    }
    return triangles;
}

/// The sixteen pairs of two leaves' triangles: lane i has A's `i % 4` and B's `i / 4`.
class LeafPairs {
public:
    static constexpr int count = OrientedLeaf::width * OrientedLeaf::width;
    using Tag = hn::CappedTag<float, count>;
    using Lanes = Triangles<hn::Vec<Tag>>;
    static constexpr int step = hn::MaxLanes(Tag());
    /// The lanes in which A's triangle comes before B's: all that a leaf needs against itself.
    static constexpr std::uint32_t each_pair_once = 0x7310;

    PLUCK_INLINE LeafPairs(const OrientedLeaf& a, const OrientedLeaf& b, float scale_a,
                           const FloatPose& pose_b)
        : used_(((1u << a.triangles().size()) - 1) *
                (0x1111u >> (count - 4 * b.triangles().size()))),
          a_(leaf_triangles(Tag(), a)),
          b_(leaf_triangles(Tag(), b)) {
        for (auto& corner : a_.corners) corner = corner * Set(Tag(), scale_a);
        for (auto& corner : b_.corners) corner = pose_b.points(corner);
    }

    /// A bit for each lane that is not spare.
    PLUCK_INLINE std::uint32_t used() const { return used_; }

    PLUCK_INLINE const Lanes& a() const { return a_; }

    PLUCK_INLINE Lanes b(int first) const {
        const auto which =
            IndicesFromVec(Tag(), hn::ShiftRight<2>(Iota(hn::RebindToSigned<Tag>(), first)));
        Lanes spread;
        for (int i = 0; i < 3; ++i) {
            const auto& [x, y, z] = b_.corners[i];
            spread.corners[i] = {TableLookupLanes(x, which), TableLookupLanes(y, which),
                                 TableLookupLanes(z, which)};
        }
        return spread;
    }

private:
    std::uint32_t used_;
    Lanes a_, b_;
};

/// Hands the pair in a lane of `LeafPairs` to the query, which seldom has to fetch it from the
/// meshes.
template <class Query>
void test_lane_exactly(const OrientedLeaf& a, const OrientedLeaf& b, int lane, Query& query) {
    const int i = lane % OrientedLeaf::width, j = lane / OrientedLeaf::width;
    query.test_rounded({a.ids[i], b.ids[j]}, a.triangle(i), query.from_b(b.triangle(j)));
}

class TreePair {
public:
    TreePair(const OrientedBvh& a, const OrientedBvh& b, const PairQuery& query)
        : margin(static_cast<float>(query.margin())),
          unit(static_cast<float>(query.unit())),
          nodes_{a.nodes.get(), b.nodes.get()},
          leaves_{a.leaves.get(), b.leaves.get()},
          into_{{{query.b_to_a(), 1}, {query.a_to_b(), 1}}},
          scaled_b_to_a_(query.b_to_a(), query.unit()) {}

    PLUCK_INLINE bool are_leaves(SlotPair pair) const {
        return priority(0, pair[0]) + priority(1, pair[1]) == 0;
    }

    PLUCK_INLINE const OrientedLeaf& leaf(int side, SlotPair pair) const {
        return leaves_[side][child(side, pair[side])];
    }

    /// Scaled by `unit`.
    PLUCK_INLINE LeafPairs leaf_pairs(SlotPair pair) const {
        return {leaf(0, pair), leaf(1, pair), unit, scaled_b_to_a_};
    }

    /// Not for two leaves.
    PLUCK_INLINE Opened open(SlotPair pair) const {
        const int side = priority(1, pair[1]) > priority(0, pair[0]);
        return open_against(side, child(side, pair[side]), pair[1 - side]);
    }

    /// Node `index` of the tree on `side`, against a slot of the other tree.
    PLUCK_INLINE Opened open_against(int side, std::uint32_t index, std::uint32_t other) const {
        const OrientedNode& node = nodes_[1 - side][other / width];
        const int slot = static_cast<int>(other % width);
        const Obb<float> box = node.box(slot);
        const FloatPose& pose = into_[side];
        const Frames axes{pose.vector(box.axes[0]), pose.vector(box.axes[1]),
                          pose.vector(box.axes[2])};
        return {side,
                index,
                nodes_[side][index],
                other,
                {pose.point(box.center), axes, broadcast(NodeTag(), box.half_size)},
                pose.point(column(node.anchor, slot)),
                node.priority[slot]};
    }

    const float margin, unit;

private:
    static constexpr std::uint32_t width = OrientedNode::width;

    PLUCK_INLINE float priority(int side, std::uint32_t slot) const {
        return nodes_[side][slot / width].priority[slot % width];
    }

    PLUCK_INLINE std::uint32_t child(int side, std::uint32_t slot) const {
        return nodes_[side][slot / width].child[slot % width];
    }

    std::array<const OrientedNode*, 2> nodes_;
    std::array<const OrientedLeaf*, 2> leaves_;
    std::array<FloatPose, 2> into_;  // each tree's frame, from the other's
    FloatPose scaled_b_to_a_;
};

/// Puts the roots on the frontier that they belong to.
PLUCK_INLINE Frontiers& frontiers_at_roots(const TreePair& trees) {
    Frontiers& lists = Frontiers::fresh();
    Appender(trees.are_leaves({}) ? lists.leaves : lists.pending, 1)
        .add(FirstN(NodeTag(), 1), 0, Zero(IndexTag()), 0, row_of(0));
    return lists;
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
