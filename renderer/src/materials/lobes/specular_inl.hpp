// The specular lobe: reflection and transmission at an interface of microfacets, after Walter and
// others, "Microfacet Models for Refraction through Rough Surfaces" (2007).
#if defined(PLUCK_RENDERER_SPECULAR_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_SPECULAR_INL
#undef PLUCK_RENDERER_SPECULAR_INL
#else
#define PLUCK_RENDERER_SPECULAR_INL
#endif

#include "materials/fresnel_inl.hpp"
#include "materials/lobes/lobe_inl.hpp"
#include "materials/microfacet_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

/// What one microfacet reflects and transmits.
struct MicrofacetFresnel {
    Float3 reflected, transmitted;
    Float reflect_probability;
};

HWY_NOINLINE inline MicrofacetFresnel microfacet_fresnel(const BsdfPacket& bsdf, Float cosine) {
    const SpecularParams<Packet> params = load(bsdf.tables.specular, bsdf.row);
    const Bool thin = has(bsdf.lobes, lobe::thin);
    cosine = clamp(cosine, 1e-6f, 1);
    Float3 fresnel = splat(0);
    if (const Bool dielectric = has(bsdf.lobes, lobe::dielectric); any(dielectric)) {
        const Float face = fresnel_dielectric(cosine, params.eta);
        // Light bounces between the two faces of a sheet.
        fresnel = splat(select(dielectric, select(thin, 2 * face / (1 + face), face), 0));
    }
    if (const Bool schlick = has(bsdf.lobes, lobe::schlick_glass); any(schlick)) {
        const Float eta = select(thin, 1, params.eta);
        fresnel = select(
            schlick, fresnel_schlick_glass(params.coat_f0, params.coat_f90, cosine, eta), fresnel);
    }
    if (const Bool conductor = has(bsdf.lobes, lobe::conductor); any(conductor)) {
        const auto [eta, k] = load(bsdf.tables.conductor, bsdf.row);
        fresnel =
            select(conductor,
                   {fresnel_conductor(cosine, eta.x, k.x), fresnel_conductor(cosine, eta.y, k.y),
                    fresnel_conductor(cosine, eta.z, k.z)},
                   fresnel);
    }
    const Float3 reflected =
        fresnel_schlick(params.f0, params.f90, cosine) + params.reflectance * fresnel;
    const Float3 transmitted = params.transmittance * (1 - max_component(fresnel));
    const Float most = max_component(transmitted);
    return {reflected, transmitted, 1 - most / max(most + max_component(reflected), 1e-30f)};
}

HWY_INLINE MicrofacetDistribution specular_distribution(const BsdfPacket& bsdf) {
    const SpecularParams<Packet> params = load(bsdf.tables.specular, bsdf.row);
    return {params.alpha_x, params.alpha_y, has(bsdf.lobes, lobe::beckmann),
            has(bsdf.lobes, lobe::uncorrelated)};
}

HWY_INLINE Frame specular_frame(const BsdfPacket& bsdf) {
    const Float3 tangent = load(bsdf.tables.specular, bsdf.row).tangent;
    return {tangent, cross(bsdf.normal, tangent), bsdf.normal};
}

HWY_INLINE Float3 refract(const Float3& wo, const Float3& wm, Float eta) {
    const Float cosine = dot(wo, wm);
    return wm * (cosine / eta - refracted_cosine(cosine, eta)) - wo / eta;
}

/// Radiance is concentrated on entering a denser medium.
HWY_INLINE Float radiance_scale(Bool thin, Float eta) {
    return select(thin, 1, 1 / square(eta));
}

/// `beyond` says whether `wi` leaves by the far side of the triangle, as transmitted light must.
HWY_INLINE BsdfEval<Packet> evaluate_specular(const BsdfPacket& bsdf, const Float3& world_wi,
                                              Bool beyond) {
    const MicrofacetDistribution facets = specular_distribution(bsdf);
    const Frame frame = specular_frame(bsdf);
    const Float3 wo = local_view(frame, bsdf.wo), wi = to_local(frame, world_wi);
    const Float eta = load(bsdf.tables.specular, bsdf.row).eta;
    const Bool thin = has(bsdf.lobes, lobe::thin);
    const Bool transmits = beyond & (wi.z < 0), refracts = transmits & !thin;

    // A thin sheet transmits the mirror image of its reflection.
    Float3 wm = normalize(wo + select(refracts, wi * eta, {wi.x, wi.y, abs(wi.z)}));
    wm = wm * copysign(1, wm.z);
    const Float wo_dot_wm = dot(wo, wm), wi_dot_wm = dot(wi, wm);
    const Float jacobian = select(refracts, -wi_dot_wm, 0.25f) /
                           select(refracts, square(wi_dot_wm + wo_dot_wm / eta), wo_dot_wm);
    const Float density = normal_density(facets, wm) * jacobian, area_o = facing_area(facets, wo);

    const MicrofacetFresnel fresnel = microfacet_fresnel(bsdf, wo_dot_wm);
    const Float3 color =
        select(transmits, fresnel.transmitted * radiance_scale(thin, eta), fresnel.reflected);
    const Float probability =
        select(transmits, 1 - fresnel.reflect_probability, fresnel.reflect_probability);
    const Bool valid = is_rough(facets) & (wo_dot_wm > 0) & (transmits | (wi.z > 0)) &
                       ((wi_dot_wm < 0) | !refracts);
    return {
        select(valid, color * (density * wo_dot_wm * masking(facets, wo, area_o, wi)), splat(0)),
        select(valid, density * normal_pdf_ratio(facets, wo, area_o, wm) * probability, 0)};
}

/// `u` chooses between reflection and transmission.
HWY_INLINE LobeSample sample_specular(const BsdfPacket& bsdf, const Float2& disc, Float u) {
    const MicrofacetDistribution facets = specular_distribution(bsdf);
    const Frame frame = specular_frame(bsdf);
    const Float3 wo = local_view(frame, bsdf.wo);
    const Float eta = load(bsdf.tables.specular, bsdf.row).eta;
    const Bool thin = has(bsdf.lobes, lobe::thin), rough = is_rough(facets);

    const Float3 wm = select(rough, sample_normal(facets, wo, disc), {0, 0, 1});
    const MicrofacetFresnel fresnel = microfacet_fresnel(bsdf, dot(wo, wm));
    const Bool reflects = u < fresnel.reflect_probability;
    Float3 wi = reflect(wo, wm);
    if (!all(reflects))
        wi = select(reflects, wi, select(thin, {wi.x, wi.y, -wi.z}, refract(wo, wm, eta)));
    const Float3 color =
        select(reflects, fresnel.reflected, fresnel.transmitted * radiance_scale(thin, eta));
    return {.wi = normalize(to_world(frame, wi)),
            .valid = (dot(wo, wm) > 0) & (select(reflects, wi.z, -wi.z) > 0),
            .transmitted = !reflects,
            .delta = !rough,
            .delta_weight = color / select(reflects, fresnel.reflect_probability,
                                           1 - fresnel.reflect_probability)};
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
