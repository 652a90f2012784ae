// The Lambertian lobe.
#if defined(PLUCK_RENDERER_LAMBERTIAN_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_LAMBERTIAN_INL
#undef PLUCK_RENDERER_LAMBERTIAN_INL
#else
#define PLUCK_RENDERER_LAMBERTIAN_INL
#endif

#include "materials/lobe_inl.hpp"
#include "sampling/warp_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

HWY_INLINE BsdfEval<Packet> evaluate_lambertian(const SurfaceInteraction<Packet>& surface,
                                                const Float3& wi) {
    const Float pdf = select(above(surface, wi), dot(surface.shading, wi) * (1 / pi), 0);
    return {surface.diffuse * pdf, pdf};
}

HWY_INLINE BsdfSample sample_lambertian(const SurfaceInteraction<Packet>& surface,
                                        const Frame& frame, const Float2& disc) {
    const Float3 local = disc_to_cosine_hemisphere(disc), wi = to_world(frame, local);
    const Bool valid = (local.z > 0) & (dot(surface.normal, wi) > 0);
    return {wi, select(valid, surface.diffuse, splat(0)), local.z * (1 / pi)};
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
