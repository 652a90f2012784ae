// What several stages need to know about a packet of path vertices.
#if defined(PLUCK_RENDERER_VERTEX_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_VERTEX_INL
#undef PLUCK_RENDERER_VERTEX_INL
#else
#define PLUCK_RENDERER_VERTEX_INL
#endif

#include "materials/bsdf_params.hpp"
#include "simd/rows_inl.hpp"
#include "wavefront/work_items.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

HWY_INLINE Bool hit_lanes(const Vertices& vertices, std::size_t row) {
    return within(vertices.paths, row) & (load(vertices.surfaces, row).ray_offset > 0);
}

HWY_INLINE Bool glass_lanes(const Vertices& vertices, std::size_t row) {
    const Bool glass = has(load(vertices.surfaces, row).lobes, lobe::transmission);
    if (!any(glass)) return glass;
    return glass & (max_component(load(vertices.bsdfs->specular, row).transmittance) > 0);
}

/// The normal for light sampling: zero for glass, which is lit from behind too.
HWY_INLINE Float3 receiving_normal(const Vertices& vertices, std::size_t row) {
    return select(glass_lanes(vertices, row), splat(0), load(vertices.surfaces, row).shading);
}

/// Where a ray in this direction starts: just clear of the surface, on the side that it leaves by.
HWY_INLINE Float3 offset_ray_origin(const SurfaceInteraction<Packet>& surface,
                                    const Float3& direction) {
    return surface.position +
           surface.normal * copysign(surface.ray_offset, dot(surface.normal, direction));
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
