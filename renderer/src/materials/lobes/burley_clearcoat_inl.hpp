// The clear coat of Burley's "Physically Based Shading at Disney" (2012), with its long-tailed GTR1
// distribution, at the strength that Mitsuba 3 gives it.
#if defined(PLUCK_RENDERER_BURLEY_CLEARCOAT_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_BURLEY_CLEARCOAT_INL
#undef PLUCK_RENDERER_BURLEY_CLEARCOAT_INL
#else
#define PLUCK_RENDERER_BURLEY_CLEARCOAT_INL
#endif

#include "materials/fresnel_inl.hpp"
#include "materials/lobes/clearcoat_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

HWY_NOINLINE inline BsdfEval<Packet> evaluate_burley_clearcoat(const BsdfPacket& bsdf,
                                                               const Float3& world_wi) {
    const ClearcoatParams<Packet> params = load(bsdf.tables.clearcoat, bsdf.row);
    const Frame frame = frame_around(bsdf.normal);
    const Float3 wo = local_view(frame, bsdf.wo), wi = to_local(frame, world_wi);
    const Float3 wm = normalize(wo + wi);
    const Float alpha2 = square(params.alpha), wo_dot_wm = dot(wo, wm);
    const Float density =
        (alpha2 - 1) / (pi * log(alpha2) * (square(wm.x) + square(wm.y) + alpha2 * square(wm.z)));
    // Masking is that of one roughness, whatever the gloss.
    const MicrofacetDistribution facets = clearcoat_distribution(0.25f);
    const Float unmasked = wo.z * wi.z / (facing_area(facets, wo) * facing_area(facets, wi));
    const Float fresnel = mix(clearcoat_f0, 1, schlick_weight(wo_dot_wm));
    const Bool valid = (wi.z > 0) & (wo_dot_wm > 0);
    return {splat(select(valid, params.weight * fresnel * density * unmasked * wi.z, 0)),
            select(valid, density * wm.z * 0.25f / wo_dot_wm, 0)};
}

HWY_NOINLINE inline LobeSample sample_burley_clearcoat(const BsdfPacket& bsdf, const Float2& disc) {
    const Float alpha2 = square(load(bsdf.tables.clearcoat, bsdf.row).alpha);
    const Float radius2 = max(square(disc.x) + square(disc.y), 1e-12f);
    const Float sin2 = clamp(alpha2 * (pow(alpha2, -radius2) - 1) / (1 - alpha2), 0, 1);
    const Float stretch = sqrt(sin2 / radius2);
    const Float3 wm =
        to_world(frame_around(bsdf.normal), {disc.x * stretch, disc.y * stretch, sqrt(1 - sin2)});
    const Float3 wi = normalize(reflect(bsdf.wo, wm));
    return {wi, dot(wi, bsdf.normal) > 0, !every_lane(), !every_lane(), splat(0)};
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
