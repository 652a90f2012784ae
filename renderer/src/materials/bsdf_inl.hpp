// The BSDF, which layers the lobes: a Lambertian base under one GGX interface that is part coat,
// part metal and part glass.
#if defined(PLUCK_RENDERER_BSDF_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_BSDF_INL
#undef PLUCK_RENDERER_BSDF_INL
#else
#define PLUCK_RENDERER_BSDF_INL
#endif

#include "materials/ggx_inl.hpp"
#include "materials/lambertian_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

/// The base sees what the coat lets in and out again, scaled so that white loses no energy.
HWY_INLINE Float coat_transmittance(Float f0, Float cos_o, Float cos_i) {
    const Float f90_minus_f0 = min(50 * f0, 1) - f0;
    const Float mean = max(1 - f0 - f90_minus_f0 * (1.f / 21), 1e-6f);
    return (1 - f0 - f90_minus_f0 * schlick_weight(cos_o)) *
           (1 - f0 - f90_minus_f0 * schlick_weight(cos_i)) / mean;
}

/// How often to sample the base rather than the interface.
HWY_INLINE Float diffuse_probability(const SurfaceInteraction<Packet>& surface,
                                     const GgxParams<Packet>& ggx, Float cos_o) {
    const Float base = max_component(surface.diffuse) * (1 - ggx.coat_f0);
    const Float f0 = max_component(ggx.f0);
    const Float gloss = f0 + (ggx.f90 - f0) * schlick_weight(cos_o) + ggx.glass;
    return select(base > 0, clamp(base / (base + gloss), 0.1f, 0.9f), 0);
}

/// Everything but perfect mirrors and refraction, for a surface with a GGX lobe.
HWY_NOINLINE inline BsdfEval<Packet> evaluate_layered(const SurfaceInteraction<Packet>& surface,
                                                      const GgxParams<Packet>& ggx,
                                                      const Float3& wo, const Float3& wi) {
    const Float cos_o = max(dot(surface.shading, wo), 1e-6f);
    const BsdfEval<Packet> base = evaluate_lambertian(surface, wi);
    const BsdfEval<Packet> rough = evaluate_ggx(surface, ggx, wo, wi, cos_o);
    const Float probability = diffuse_probability(surface, ggx, cos_o);
    return {base.value * coat_transmittance(ggx.coat_f0, cos_o, base.pdf * pi) + rough.value,
            base.pdf * probability + rough.pdf * (1 - probability)};
}

/// `diffuse_wi` is the Lambertian lobe's sample, and `u` picks the lobe.
HWY_NOINLINE inline BsdfSample sample_layered(const SurfaceInteraction<Packet>& surface,
                                              const GgxParams<Packet>& ggx, const Frame& frame,
                                              const Float3& wo, const Float3& diffuse_wi,
                                              const Float2& disc, Float u) {
    const Float3& normal = surface.shading;
    const Bool rough = ggx.alpha > smooth_alpha;
    const Float3 wm =
        select(rough, to_world(frame, sample_visible_normal(to_local(frame, wo), ggx.alpha, disc)),
               normal);
    const MicrofacetFresnel fresnel = microfacet_fresnel(ggx, dot(wo, wm));

    const Float probability = diffuse_probability(surface, ggx, max(dot(normal, wo), 1e-6f));
    const Bool base = choose_first(u, probability), reflects = u < fresnel.reflect_probability;
    const Float3 wi =
        select(base, diffuse_wi,
               normalize(select(reflects, reflect(wo, wm), transmit(ggx, wo, wm, normal))));
    const Bool valid = above(surface, select(base | reflects, wi, -wi));

    const BsdfEval<Packet> non_specular = evaluate_layered(surface, ggx, wo, wi);
    const Bool specular = !(base | rough);
    const Float3 value = select(
        specular, select(reflects, fresnel.reflected, fresnel.transmitted * radiance_scale(ggx)),
        non_specular.value);
    const Float pdf = select(specular,
                             (1 - probability) * select(reflects, fresnel.reflect_probability,
                                                        1 - fresnel.reflect_probability),
                             non_specular.pdf);
    return {wi, select(valid & (pdf > 0), value / pdf, splat(0)),
            select(specular, 0, non_specular.pdf)};
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
