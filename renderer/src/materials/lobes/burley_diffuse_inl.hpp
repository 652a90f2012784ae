// The diffuse lobe of Burley's "Extending the Disney BRDF to a BSDF" (2015), with its
// retro-reflection, its flattening and its sheen. It is sampled as the Lambertian lobe is.
#if defined(PLUCK_RENDERER_BURLEY_DIFFUSE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_BURLEY_DIFFUSE_INL
#undef PLUCK_RENDERER_BURLEY_DIFFUSE_INL
#else
#define PLUCK_RENDERER_BURLEY_DIFFUSE_INL
#endif

#include "materials/lobes/lambertian_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

HWY_NOINLINE inline BsdfEval<Packet> evaluate_burley_diffuse(const BsdfPacket& bsdf,
                                                             const Float3& albedo,
                                                             const Float3& wi) {
    const BurleyParams<Packet> params = load(bsdf.tables.burley, bsdf.row);
    const Float cos_o = view_cosine(bsdf.normal, bsdf.wo);
    const Float cos_i = clamp(dot(bsdf.normal, wi), 0, 1);
    const Float cos2_half = clamp(0.5f + 0.5f * dot(bsdf.wo, wi), 0, 1);
    const Float edge_o = schlick_weight(cos_o), edge_i = schlick_weight(cos_i);

    const Float grazing = params.roughness * cos2_half;
    const Float retro = mix(1, 0.5f + 2 * grazing, edge_o) * mix(1, 0.5f + 2 * grazing, edge_i);
    // After Hanrahan and Krueger's single scattering below the surface.
    const Float flat =
        1.25f *
        (mix(1, grazing, edge_o) * mix(1, grazing, edge_i) * (1 / (cos_o + cos_i) - 0.5f) + 0.5f);
    const BsdfEval<Packet> lambertian = evaluate_lambertian(albedo, bsdf.normal, wi);
    return {lambertian.value * mix(retro, flat, params.flatness) +
                params.sheen * (schlick_weight(sqrt(cos2_half)) * cos_i),
            lambertian.pdf};
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
