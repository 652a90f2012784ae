// The Lambertian lobe, bare or under the specular lobe's dielectric.
#if defined(PLUCK_RENDERER_LAMBERTIAN_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_LAMBERTIAN_INL
#undef PLUCK_RENDERER_LAMBERTIAN_INL
#else
#define PLUCK_RENDERER_LAMBERTIAN_INL
#endif

#include "materials/albedo_lookup_inl.hpp"
#include "materials/fresnel_inl.hpp"
#include "materials/lobes/lobe_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

HWY_INLINE BsdfEval<Packet> evaluate_lambertian(const Float3& albedo, const Float3& normal,
                                                const Float3& wi) {
    const Float pdf = max(dot(normal, wi), 0) * (1 / pi);
    return {albedo * pdf, pdf};
}

HWY_INLINE Float3 sample_lambertian(const Float3& normal, const Float2& disc) {
    return to_world(frame_around(normal), disc_to_cosine_hemisphere(disc));
}

/// The share of light at this cosine that passes the dielectric, on its way to or from the base.
HWY_NOINLINE inline Float base_transmittance(const BsdfPacket& bsdf, Float cosine) {
    const SpecularParams<Packet> params = load(bsdf.tables.specular, bsdf.row);
    Float share = 1 - mix(max_component(params.coat_f0), params.coat_f90, schlick_weight(cosine));
    if (const Bool plastic = has(bsdf.lobes, lobe::plastic); any(plastic)) {
        share = select(plastic,
                       tabulated_albedo(bsdf.tables.albedos, params.albedo_row, cosine, plastic),
                       share);
    }
    return select(has(bsdf.lobes, lobe::specular), share, 1);
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
