// The clear coat of KHR_materials_clearcoat: a white GGX reflection around a normal of its own. Its
// Fresnel term depends on the view alone, and so is part of its weight.
#if defined(PLUCK_RENDERER_CLEARCOAT_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_CLEARCOAT_INL
#undef PLUCK_RENDERER_CLEARCOAT_INL
#else
#define PLUCK_RENDERER_CLEARCOAT_INL
#endif

#include "materials/lobes/lobe_inl.hpp"
#include "materials/microfacet_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

HWY_INLINE MicrofacetDistribution clearcoat_distribution(Float alpha) {
    return {alpha, alpha, !every_lane(), !every_lane()};
}

HWY_NOINLINE inline BsdfEval<Packet> evaluate_clearcoat(const BsdfPacket& bsdf,
                                                        const Float3& world_wi) {
    const ClearcoatParams<Packet> params = load(bsdf.tables.clearcoat, bsdf.row);
    const MicrofacetDistribution facets = clearcoat_distribution(params.alpha);
    const Frame frame = frame_around(params.normal);
    const Float3 wo = local_view(frame, bsdf.wo), wi = to_local(frame, world_wi);
    const Float density = 0.25f * normal_density(facets, normalize(wo + wi));
    const Float area_o = facing_area(facets, wo);
    const Bool valid = is_rough(facets) & (wi.z > 0);
    return {splat(select(valid, params.weight * density * masking(facets, wo, area_o, wi), 0)),
            select(valid, density / area_o, 0)};
}

HWY_NOINLINE inline LobeSample sample_clearcoat(const BsdfPacket& bsdf, const Float2& disc) {
    const ClearcoatParams<Packet> params = load(bsdf.tables.clearcoat, bsdf.row);
    const MicrofacetDistribution facets = clearcoat_distribution(params.alpha);
    const Frame frame = frame_around(params.normal);
    const Float3 wo = local_view(frame, bsdf.wo);
    const Bool rough = is_rough(facets);
    const Float3 wi = reflect(wo, select(rough, sample_normal(facets, wo, disc), {0, 0, 1}));
    return {normalize(to_world(frame, wi)), wi.z > 0, !every_lane(), !rough, splat(params.weight)};
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
