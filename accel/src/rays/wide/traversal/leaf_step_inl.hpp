// The triangle tests of up to four rays at their leaves: a block holds one ray and one leaf.
#if defined(PLUCK_RAYS_WIDE_LEAF_STEP_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RAYS_WIDE_LEAF_STEP_INL
#undef PLUCK_RAYS_WIDE_LEAF_STEP_INL
#else
#define PLUCK_RAYS_WIDE_LEAF_STEP_INL
#endif

#include "rays/wide/traversal/ray_state.hpp"
#include "rays/wide/traversal/triangle_test_inl.hpp"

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

/// A test that has got as far as the edge functions.
template <class D>
struct ShearedLeaves {
    CornerWeights<D> weights;
    hn::Vec<D> a_z, b_z, c_z, shear_z, t_min;

    HWY_INLINE LaneHits<D> hits(hn::Vec<D> t_max) const {
        return weights.hits(a_z, b_z, c_z, shear_z, t_min, t_max);
    }
};

template <class D>
HWY_INLINE ShearedLeaves<D> shear_leaves(D d, RayState* const* states,
                                         const VertexLeaf* const* leaves) {
    const auto origin = load_blocks(d, [&](std::size_t k) { return states[k]->origin.data(); });
    const auto slopes = load_blocks(d, [&](std::size_t k) { return states[k]->shear.data(); });
    const Lanes3<D> shear{hn::Broadcast<0>(slopes), hn::Broadcast<1>(slopes),
                          hn::Broadcast<2>(slopes)};
    const auto coordinates = [&](int corner, int axis) HWY_ATTR {
        return load_blocks(d, [&](std::size_t k) {
            const auto* row = reinterpret_cast<const std::byte*>(leaves[k]) + states[k]->axes[axis];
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
    return {{a, b, c}, a.z, b.z, c.z, shear.z, hn::Broadcast<RayState::t_min_lane>(origin)};
}

/// The results of tests, where scalar code can pick out the few lanes that hit.
template <std::size_t lanes>
struct StoredHits {
    alignas(64) std::array<float, lanes> t, u, v;

    template <class D>
    HWY_INLINE void store(D d, const LaneHits<D>& hits, std::size_t first = 0) {
        hn::Store(hits.t, d, &t[first]);
        hn::Store(hits.u, d, &u[first]);
        hn::Store(hits.v, d, &v[first]);
    }
};

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
