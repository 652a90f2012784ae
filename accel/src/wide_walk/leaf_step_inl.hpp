// One step through a leaf for each of up to four walkers: a block holds one ray and four triangles.
#if defined(PLUCK_WIDE_WALK_LEAF_STEP_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_WIDE_WALK_LEAF_STEP_INL
#undef PLUCK_WIDE_WALK_LEAF_STEP_INL
#else
#define PLUCK_WIDE_WALK_LEAF_STEP_INL
#endif

#include "wide_walk/triangle_test_inl.hpp"
#include "wide_walk/walker.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

/// The corners of a leaf's triangles: its own, or copied from the mesh into `scratch`.
HWY_INLINE const VertexLeaf* with_corners(const VertexLeaf& leaf, const Mesh&, VertexLeaf&) {
    return &leaf;
}

HWY_INLINE const VertexLeaf* with_corners(const IndexLeaf& leaf, const Mesh& mesh,
                                          VertexLeaf& scratch) {
    scratch.ids = leaf.ids;
    scratch.copy_corners(mesh);
    return &scratch;
}

/// Clears the hits that the filter turns down.
template <class D>
HWY_NOINLINE hn::Mask<D> filtered(D d, Walker* const* walkers, const VertexLeaf* const* leaves,
                                  LaneHits<D> hits, const Filter& filter) {
    alignas(64) std::array<float, lanes_in<D>> t, u, v, accepted{};
    hn::Store(hits.t, d, t.data());
    hn::Store(hits.u, d, u.data());
    hn::Store(hits.v, d, v.data());
    for (std::uint32_t lanes = mask_bits(d, hits.found); lanes != 0; lanes &= lanes - 1) {
        const int lane = std::countr_zero(lanes);
        const Walker& walker = *walkers[lane / 4];
        const LeafIds& ids = leaves[lane / 4]->ids;
        const int place = lane % 4;
        if (place > 0 && ids[place] == ids[place - 1]) continue;
        accepted[lane] =
            filter(walker.to_hit(t[lane], u[lane], v[lane], ids[place], walker.instance));
    }
    return hn::Gt(hn::Load(d, accepted.data()), hn::Zero(d));
}

/// Tests each walker against its leaf, up to the t that heads its block of `best`. With
/// `may_branch` it stops halfway if no ray is inside a triangle's edges.
template <bool may_branch, class D>
HWY_INLINE LaneHits<D> test_leaves(D d, Walker* const* walkers, const VertexLeaf* const* leaves,
                                   hn::Vec<D> best, const Filter* filter) {
    const auto origin = load_blocks(d, [&](std::size_t k) { return walkers[k]->origin.data(); });
    const auto slopes = load_blocks(d, [&](std::size_t k) { return walkers[k]->shear.data(); });
    const Lanes3<D> shear{hn::Broadcast<0>(slopes), hn::Broadcast<1>(slopes),
                          hn::Broadcast<2>(slopes)};
    const auto coordinates = [&](int corner, int axis) HWY_ATTR {
        return load_blocks(d, [&](std::size_t k) {
            const auto* row =
                reinterpret_cast<const std::byte*>(leaves[k]) + walkers[k]->axes[axis];
            return reinterpret_cast<const float*>(row) + corner * simd_leaf_size;
        });
    };
    const auto corner = [&](int index) HWY_ATTR {
        return sheared<D>({hn::Sub(coordinates(index, 0), hn::Broadcast<0>(origin)),
                           hn::Sub(coordinates(index, 1), hn::Broadcast<1>(origin)),
                           hn::Sub(coordinates(index, 2), hn::Broadcast<2>(origin))},
                          shear);
    };
    const Lanes3<D> a = corner(0), b = corner(1), c = corner(2);
    CornerWeights<D> weights(a, b, c);
    if (may_branch && hn::AllFalse(d, weights.inside()))
        return {weights.inside(), best, best, best};
    LaneHits<D> hits =
        weights.hits(a.z, b.z, c.z, shear.z, hn::Broadcast<3>(origin), hn::Broadcast<0>(best));
    if (HWY_UNLIKELY(filter != nullptr) && !hn::AllFalse(d, hits.found)) {
        hits.found = filtered(d, walkers, leaves, hits, *filter);
    }
    return hits;
}

template <class D>
HWY_INLINE hn::Vec<D> nearest_t(D d, const LaneHits<D>& hits) {
    return block_min(hn::IfThenElse(hits.found, hits.t, hn::Set(d, Hit{}.t)));
}

/// Each block of `best`, or of its nearest hit if that precedes it.
template <class D>
HWY_INLINE hn::Vec<D> improved(D d, hn::Vec<D> best, const LaneHits<D>& hits,
                               const VertexLeaf* const* leaves) {
    const hn::RebindToSigned<D> di;
    const auto ids = load_blocks(di, [&](std::size_t k) {
        return reinterpret_cast<const std::int32_t*>(leaves[k]->ids.data());
    });
    const auto t = nearest_t(d, hits);
    const auto nearest = hn::RebindMask(di, hn::And(hits.found, hn::Eq(hits.t, t)));
    const auto id = block_min(hn::IfThenElse(nearest, ids, hn::Set(di, no_triangle)));
    const auto winner = hn::RebindMask(d, hn::Eq(ids, id));
    const auto u = block_or(hn::IfThenElseZero(winner, hits.u));
    const auto v = block_or(hn::IfThenElseZero(winner, hits.v));

    const auto lower_id = hn::RebindMask(d, hn::Lt(id, hn::Broadcast<3>(hn::BitCast(di, best))));
    const auto precedes = hn::Or(hn::Lt(t, hn::Broadcast<0>(best)), lower_id);
    const auto hit = hn::InterleaveLower(d, hn::InterleaveLower(d, t, v),
                                         hn::InterleaveLower(d, u, hn::BitCast(d, id)));
    return hn::IfThenElse(precedes, hit, best);
}

/// Updates each walker's best hit. A walker that looks for any hit gets an id and nothing more.
template <Goal goal, class D>
HWY_INLINE void leaf_step(D d, Walker* const* walkers, const VertexLeaf* const* leaves,
                          const Filter* filter) {
    const auto best_of = [&](std::size_t k) { return walkers[k]->best.data(); };
    const auto best = load_blocks(d, best_of);
    const LaneHits<D> hits = test_leaves<false>(d, walkers, leaves, best, filter);
    if constexpr (goal == Goal::nearest_hit) {
        store_blocks(improved(d, best, hits, leaves), d, best_of);
    } else {
        const std::uint32_t found = mask_bits(d, hits.found);
        for (std::size_t k = 0; k < blocks_in<D>; ++k) {
            walkers[k]->set_best_id(no_triangle - static_cast<int>(found >> 4 * k & 15));
        }
    }
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
