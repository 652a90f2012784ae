// Questions that several stages ask about a vector of vertices.
#if defined(PLUCK_RENDERER_VERTEX_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_VERTEX_INL
#undef PLUCK_RENDERER_VERTEX_INL
#else
#define PLUCK_RENDERER_VERTEX_INL
#endif

#include "integrators/stages.hpp"
#include "simd/rows_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

HWY_INLINE Bool hit_lanes(const Vertices& vertices, std::size_t row) {
    return within(vertices.paths, row) & (load(vertices.surfaces, row).clearance > 0);
}

HWY_INLINE Bool glossy_lanes(const Vertices& vertices, std::size_t row) {
    return (vertices.finishes ? load(*vertices.finishes, row).alpha : 0) > 0;
}

HWY_INLINE Bool glass_lanes(const Vertices& vertices, std::size_t row) {
    return (vertices.finishes ? load(*vertices.finishes, row).glass : 0) > 0;
}

/// The normal for the light choice: zero for glass, which is lit from behind too.
HWY_INLINE Float3 receiving_normal(const Vertices& vertices, std::size_t row) {
    return select(glass_lanes(vertices, row), splat(0), load(vertices.surfaces, row).shading);
}

/// Where a ray in this direction starts: just clear of the surface, on the side that it leaves by.
HWY_INLINE Float3 departure(const Surface<Many>& surface, const Float3& direction) {
    return surface.position +
           surface.normal * copysign(surface.clearance, dot(surface.normal, direction));
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
