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

/// A leaf with the corners of its triangles: its own, or copied from the mesh into `scratch`.
template <class Layout>
HWY_INLINE const VertexLeaf& leaf_at(const WideBvh<Layout>& tree, TreeMemory<Layout> memory,
                                     Ref ref, const Placement& placement, VertexLeaf& scratch) {
    if constexpr (std::is_same_v<typename Layout::Leaf, VertexLeaf>) {
        return memory.leaf(ref);
    } else {
        scratch.ids = memory.leaf(ref).ids;
        scratch.copy_corners(tree.meshes[placement.mesh]);
        return scratch;
    }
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
struct ShearedCorners : ShearedTriangles<D> {
    hn::Vec<D> shear_z, origin;

    HWY_INLINE ShearedLeaves<D> leaves() const {
        const auto t_min = hn::Broadcast<RayState::t_min_lane>(origin);
        return {{this->a, this->b, this->c}, this->a.z, this->b.z, this->c.z, shear_z, t_min};
    }

    /// The largest coordinate of each ray's origin.
    HWY_INLINE hn::Vec<D> origin_size() const {
        return block_max(hn::IfThenZeroElse(in_lane(D(), RayState::t_min_lane), hn::Abs(origin)));
    }
};

template <class D, class State>
HWY_INLINE ShearedCorners<D> shear_corners(D d, State* const* states,
                                           const VertexLeaf* const* leaves) {
    const auto origin = load_blocks(d, [&](std::size_t k) { return states[k]->origin.data(); });
    const auto slopes = load_blocks(d, [&](std::size_t k) { return states[k]->shear.data(); });
    Lanes3<D> shear{hn::Broadcast<0>(slopes), hn::Broadcast<1>(slopes), hn::Broadcast<2>(slopes)};
    // One axis at a time, or there would be more addresses than registers.
    const auto along = [&](int axis, hn::Vec<D> start) HWY_ATTR {
        const auto corner = [&](int index) HWY_ATTR {
            const auto row = [&](std::size_t k) {
                const auto* rows =
                    reinterpret_cast<const std::byte*>(leaves[k]) + states[k]->axes[axis];
                return reinterpret_cast<const float*>(rows) + index * simd_leaf_size;
            };
            return hn::Sub(load_blocks(d, row), start);
        };
        return std::array{corner(0), corner(1), corner(2)};
    };
    auto z = along(2, hn::Broadcast<2>(origin));
    auto x = along(0, hn::Broadcast<0>(origin));
    auto y = along(1, hn::Broadcast<1>(origin));
    const auto corner = [&](int i) HWY_ATTR { return sheared<D>({x[i], y[i], z[i]}, shear); };
    return {{corner(0), corner(1), corner(2)}, shear.z, origin};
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

    /// Tests a triangle of an instance that floats show to be only just missed, and sets a lane if
    /// it is hit.
    bool test_at_seam(std::size_t lane, const Placement& placement, const Ray& ray,
                      const std::array<Vec3f, 3>& corners) {
        Hit hit;
        if (!intersect_at_seam(placement, ray, corners, hit)) return false;
        t[lane] = hit.t;
        u[lane] = hit.u;
        v[lane] = hit.v;
        return true;
    }
};

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
