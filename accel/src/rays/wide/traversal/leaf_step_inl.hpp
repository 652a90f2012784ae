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

/// The corners as the rays see them.
template <class D>
struct ShearedCorners {
    Lanes3<D> a, b, c;
    hn::Vec<D> shear_z, origin;

    HWY_INLINE ShearedLeaves<D> leaves() const {
        return {{a, b, c}, a.z, b.z, c.z, shear_z, hn::Broadcast<RayState::t_min_lane>(origin)};
    }

    /// Where moving the corners by up to `error` along x and y could make a hit.
    HWY_INLINE hn::Mask<D> may_be_hit(const CornerWeights<D>& weights, hn::Vec<D> error) const {
        return hn::Le(weights.shortfall(),
                      hn::Mul(hn::Add(error, error), hn::Add(spread(), error)));
    }

    /// The misses that may be due to the rounding of a ray into an instance.
    HWY_INLINE hn::Mask<D> near_misses(const CornerWeights<D>& weights) const {
        const auto start =
            block_max(hn::IfThenZeroElse(in_lane(D(), RayState::t_min_lane), hn::Abs(origin)));
        const auto depth = hn::Max(hn::Max(hn::Abs(a.z), hn::Abs(b.z)), hn::Abs(c.z));
        const auto error =
            hn::Mul(hn::Add(hn::Add(start, depth), spread()), hn::Set(D(), seam_error));
        return hn::AndNot(weights.inside(), may_be_hit(weights, error));
    }

    HWY_INLINE hn::Vec<D> spread() const {
        const auto across = [](const Lanes3<D>& p)
                                HWY_ATTR { return hn::Add(hn::Abs(p.x), hn::Abs(p.y)); };
        return hn::Max(hn::Max(across(a), across(b)), across(c));
    }
};

template <class D>
HWY_INLINE ShearedCorners<D> shear_corners(D d, RayState* const* states,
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
    return {corner(0), corner(1), corner(2), shear.z, origin};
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
