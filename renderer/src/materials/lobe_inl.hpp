// What all lobes share. As in pbrt, `wo` points to where the path came from, `wi` to where it goes
// next, and `wm` is a microfacet's normal.
#if defined(PLUCK_RENDERER_LOBE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_LOBE_INL
#undef PLUCK_RENDERER_LOBE_INL
#else
#define PLUCK_RENDERER_LOBE_INL
#endif

#include "simd/lanes_inl.hpp"
#include "wavefront/work_items.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

struct BsdfSample {
    Float3 wi;
    Float3 weight;  ///< The BSDF times the cosine, over the density; zero if the sample failed.
    Float pdf;      ///< 0 for a perfect mirror or refraction.
};

HWY_INLINE Float3 reflect(const Float3& wo, const Float3& normal) {
    return normal * (2 * dot(wo, normal)) - wo;
}

/// Whether a direction leaves on the ray's own side by both normals; no light may leak between.
HWY_INLINE Bool above(const SurfaceInteraction<Packet>& surface, const Float3& wi) {
    return (dot(surface.shading, wi) > 0) & (dot(surface.normal, wi) > 0);
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
