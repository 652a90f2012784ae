// The sheen of KHR_materials_sheen: Conty Estevez and Kulla, "Production Friendly Microfacet Sheen
// BRDF" (2017). It is broad, and is sampled as the Lambertian lobe is.
#if defined(PLUCK_RENDERER_SHEEN_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_SHEEN_INL
#undef PLUCK_RENDERER_SHEEN_INL
#else
#define PLUCK_RENDERER_SHEEN_INL
#endif

#include "materials/lobes/lambertian_inl.hpp"
#include "simd/exponential_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

/// The logarithm of the fibres' Smith lambda up to a cosine of 1/2, by the paper's fit.
HWY_NOINLINE inline Float sheen_masking_curve(Float cosine, Float alpha) {
    const Float t = square(1 - alpha);
    return mix(21.5473f, 25.3245f, t) /
               (1 + mix(3.82987f, 3.32435f, t) * pow(cosine, mix(0.19823f, 0.16801f, t))) +
           mix(-1.97760f, -1.27393f, t) * cosine + mix(-4.32054f, -4.85967f, t);
}

/// The value of a white sheen, times the cosine of `wi`.
HWY_NOINLINE inline Float white_sheen(Float alpha, const Float3& normal, const Float3& wo,
                                      const Float3& wi) {
    const Float cos_o = view_cosine(normal, wo), cos_i = clamp(dot(normal, wi), 0, 1);
    const Float sin2 = 1 - square(dot(normalize(wo + wi), normal));
    const Float density = (2 + 1 / alpha) * pow(sin2, 0.5f / alpha) * (0.5f / pi);

    // Beyond 1/2 the curve is its own reflection.
    const Float middle = sheen_masking_curve(0.5f, alpha);
    const Float curve_o = sheen_masking_curve(min(cos_o, 1 - cos_o), alpha);
    const Float curve_i = sheen_masking_curve(min(cos_i, 1 - cos_i), alpha);
    const Float lambdas = exp(select(cos_o < 0.5f, curve_o, 2 * middle - curve_o)) +
                          exp(select(cos_i < 0.5f, curve_i, 2 * middle - curve_i));
    return select(cos_i > 0, density * cos_i / max(4 * (1 + lambdas) * cos_o * cos_i, 1), 0);
}

HWY_INLINE BsdfEval<Packet> evaluate_sheen(const BsdfPacket& bsdf, const Float3& wi) {
    const SheenParams<Packet> params = load(bsdf.tables.sheen, bsdf.row);
    return {params.color * white_sheen(params.alpha, bsdf.normal, bsdf.wo, wi),
            evaluate_lambertian(params.color, bsdf.normal, wi).pdf};
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
