// The GGX (Trowbridge-Reitz) and Beckmann distributions of microfacets, with Smith's masking, after
// Walter and others (2007) and Heitz (2014). Directions are in a frame whose z is the normal.
#if defined(PLUCK_RENDERER_MICROFACET_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_MICROFACET_INL
#undef PLUCK_RENDERER_MICROFACET_INL
#else
#define PLUCK_RENDERER_MICROFACET_INL
#endif

#include "materials/bsdf_params.hpp"
#include "sampling/warp_inl.hpp"
#include "simd/exponential_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

struct MicrofacetDistribution {
    Float alpha_x, alpha_y;
    Bool beckmann;
    Bool uncorrelated;  ///< Whether masking and shadowing are taken to be independent.
};

HWY_INLINE Bool is_rough(const MicrofacetDistribution& facets) {
    return max(facets.alpha_x, facets.alpha_y) > smooth_alpha;
}

/// D: the area of the microfacets that face `wm`, per unit solid angle.
HWY_INLINE Float normal_density(const MicrofacetDistribution& facets, const Float3& wm) {
    const Float tilt = square(wm.x / facets.alpha_x) + square(wm.y / facets.alpha_y);
    const Float cos2 = max(square(wm.z), 1e-12f);
    Float shape = 1 / square(tilt + cos2);
    if (any(facets.beckmann))
        shape = select(facets.beckmann,
                       select(tilt < 60 * cos2, exp(-tilt / cos2), 0) / square(cos2), shape);
    return shape / (pi * facets.alpha_x * facets.alpha_y);
}

/// The area that the microfacets facing `w` present to it, which is its cosine over Smith's G1.
HWY_INLINE Float facing_area(const MicrofacetDistribution& facets, const Float3& w) {
    const Float cosine = abs(w.z);
    const Float spread2 = square(w.x * facets.alpha_x) + square(w.y * facets.alpha_y);
    const Float ggx = 0.5f * (cosine + sqrt(spread2 + square(cosine)));
    if (!any(facets.beckmann)) return ggx;
    // Walter's rational fit.
    const Float spread = sqrt(spread2), a = cosine / max(spread, 1e-12f);
    const Float fit = spread * (1 + a * (2.276f + a * 2.577f)) / (3.535f + a * 2.181f);
    return select(facets.beckmann, select(a < 1.6f, fit, cosine), ggx);
}

/// Smith's G2 over the cosine of `wo`, whose `facing_area` is `area_o`.
HWY_INLINE Float masking(const MicrofacetDistribution& facets, const Float3& wo, Float area_o,
                         const Float3& wi) {
    const Float cos_i = abs(wi.z), area_i = facing_area(facets, wi);
    return cos_i /
           select(facets.uncorrelated, area_o * area_i, area_o * cos_i + (area_i - cos_i) * wo.z);
}

/// The density with which `sample_normal` draws `wm`, over its `normal_density`.
HWY_INLINE Float normal_pdf_ratio(const MicrofacetDistribution& facets, const Float3& wo,
                                  Float area_o, const Float3& wm) {
    return select(facets.beckmann, wm.z, dot(wo, wm) / area_o);
}

/// For GGX, a normal that is visible from `wo`: Dupuy and Benyoub, "Sampling Visible GGX Normals
/// with Spherical Caps" (2023), with the disc wrapped around the cap. For Beckmann, any normal, by
/// its Gaussian slopes.
HWY_NOINLINE inline Float3 sample_normal(const MicrofacetDistribution& facets, const Float3& wo,
                                         const Float2& disc) {
    const Float radius2 = square(disc.x) + square(disc.y);
    const Float3 view = normalize({wo.x * facets.alpha_x, wo.y * facets.alpha_y, wo.z});
    const Float z = 1 - radius2 * (1 + view.z), spread = sqrt((1 + z) * (1 + view.z));
    Float3 stretched{disc.x * spread + view.x, disc.y * spread + view.y, max(z + view.z, 1e-7f)};
    if (any(facets.beckmann)) {
        const Float slope = sqrt(-log(max(1 - radius2, 1e-7f)) / max(radius2, 1e-12f));
        stretched = select(facets.beckmann, {disc.x * slope, disc.y * slope, 1}, stretched);
    }
    return normalize({stretched.x * facets.alpha_x, stretched.y * facets.alpha_y, stretched.z});
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
