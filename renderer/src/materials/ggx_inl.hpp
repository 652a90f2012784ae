// The GGX (Trowbridge-Reitz) microfacet lobe, in reflection and transmission.
#if defined(PLUCK_RENDERER_GGX_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_GGX_INL
#undef PLUCK_RENDERER_GGX_INL
#else
#define PLUCK_RENDERER_GGX_INL
#endif

#include "materials/fresnel_inl.hpp"
#include "materials/lobe_inl.hpp"
#include "sampling/warp_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

/// The Fresnel reflectance and transmittance of one microfacet.
struct MicrofacetFresnel {
    Float3 reflected, transmitted;
    Float reflect_probability;
};

HWY_NOINLINE inline MicrofacetFresnel microfacet_fresnel(const GgxParams<Packet>& ggx,
                                                         Float cosine) {
    cosine = clamp(cosine, 1e-6f, 1);
    Float dielectric = fresnel_dielectric(cosine, max(ggx.eta, 1e-3f));
    // Light bounces between the two faces of a sheet.
    dielectric = select(ggx.thin > 0, 2 * dielectric / (1 + dielectric), dielectric);
    const Float3 reflected =
        ggx.f0 + (splat(ggx.f90) - ggx.f0) * schlick_weight(cosine) + splat(ggx.glass * dielectric);
    const Float3 transmitted = ggx.tint * (ggx.glass * (1 - dielectric));
    const Float transmittance = max_component(transmitted);
    return {reflected, transmitted,
            1 - transmittance / max(transmittance + max_component(reflected), 1e-30f)};
}

/// Refracts at a microfacet. A thin sheet transmits the mirror image of the reflection.
HWY_INLINE Float3 transmit(const GgxParams<Packet>& ggx, const Float3& wo, const Float3& wm,
                           const Float3& normal) {
    const Float cosine = dot(wo, wm);
    const Float3 refracted =
        wm * (cosine / ggx.eta - refracted_cosine(cosine, ggx.eta)) - wo / ggx.eta;
    return select(ggx.thin > 0, -reflect(reflect(wo, wm), normal), refracted);
}

/// Radiance is concentrated on entering a denser medium.
HWY_INLINE Float radiance_scale(const GgxParams<Packet>& ggx) {
    return select(ggx.thin > 0, 1, 1 / square(ggx.eta));
}

/// A rough interface, after Walter and others (2007), with height-correlated masking.
HWY_INLINE BsdfEval<Packet> evaluate_ggx(const SurfaceInteraction<Packet>& surface,
                                         const GgxParams<Packet>& ggx, const Float3& wo,
                                         const Float3& wi, Float cos_o) {
    const Float3& normal = surface.shading;
    const Bool transmits = above(surface, -wi), refracts = transmits & !(ggx.thin > 0);
    const Float3 folded = select(transmits, -reflect(wi, normal), wi);
    Float3 wm = normalize(wo + select(refracts, wi * ggx.eta, folded));
    wm = wm * copysign(1, dot(wm, normal));
    const Float wo_dot_wm = dot(wo, wm), wi_dot_wm = dot(wi, wm);

    // The sine comes from a cross product, which keeps its precision in a narrow lobe.
    const Float alpha2 = square(ggx.alpha), cos_i = abs(dot(wi, normal));
    const Float3 sine = cross(wm, normal);
    const Float ndf = alpha2 / (pi * square(dot(sine, sine) + alpha2 * square(dot(wm, normal))));
    const Float root_o = sqrt(alpha2 + (1 - alpha2) * square(cos_o));
    const Float root_i = sqrt(alpha2 + (1 - alpha2) * square(cos_i));
    const Float visible_ndf = 2 * ndf * wo_dot_wm / (cos_o + root_o);
    const Float shadowing = cos_i * (cos_o + root_o) / (cos_i * root_o + cos_o * root_i);
    const Float pdf =
        visible_ndf *
        select(refracts, -wi_dot_wm / square(wi_dot_wm + wo_dot_wm / ggx.eta), 0.25f / wo_dot_wm);

    const MicrofacetFresnel fresnel = microfacet_fresnel(ggx, wo_dot_wm);
    const Bool valid = (ggx.alpha > smooth_alpha) & (wo_dot_wm > 0) &
                       (transmits | above(surface, wi)) & ((wi_dot_wm < 0) | !refracts);
    const Float3 color =
        select(transmits, fresnel.transmitted * radiance_scale(ggx), fresnel.reflected);
    const Float probability =
        select(transmits, 1 - fresnel.reflect_probability, fresnel.reflect_probability);
    return {select(valid, color * (pdf * shadowing), splat(0)),
            select(valid, pdf * probability, 0)};
}

/// A microfacet normal visible from `wo`, in the local frame: Dupuy and Benyoub, "Sampling Visible
/// GGX Normals with Spherical Caps" (2023). The disc is wrapped around the cap, keeping its areas.
HWY_INLINE Float3 sample_visible_normal(const Float3& wo, Float alpha, const Float2& disc) {
    const Float3 view = normalize({wo.x * alpha, wo.y * alpha, wo.z});
    const Float z = 1 - (square(disc.x) + square(disc.y)) * (1 + view.z);
    const Float spread = sqrt((1 + z) * (1 + view.z));
    return normalize({(disc.x * spread + view.x) * alpha, (disc.y * spread + view.y) * alpha,
                      max(z + view.z, 1e-7f)});
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
