// The stage that settles all that depends on the view alone: what each layer leaves for those below
// it, the energy that rough lobes get back, and how often each lobe is sampled. It goes from the
// top layer down, and folds the results into the lobes' parameters. See integrators/stages.hpp.
#if defined(PLUCK_RENDERER_LAYERING_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_LAYERING_INL
#undef PLUCK_RENDERER_LAYERING_INL
#else
#define PLUCK_RENDERER_LAYERING_INL
#endif

#include "materials/bsdf_inl.hpp"
#include "materials/shading_normal_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

/// Each returns about the share of the light that its lobe scatters. `left` is the share that the
/// layers above have let through, which a layer dims in turn.
HWY_NOINLINE inline Float layer_clearcoat(const BsdfPacket& bsdf, const Float3& triangle_normal,
                                          Table<ClearcoatParams>& table, Float& left) {
    const Bool varnish = has(bsdf.lobes, lobe::clearcoat);
    const Bool burley = has(bsdf.lobes, lobe::burley_clearcoat);
    ClearcoatParams<Packet> params = load(table, bsdf.row);
    params.normal = keep_reflection_outside(shading_normal(params.normal, triangle_normal),
                                            triangle_normal, bsdf.wo, varnish);
    const Float reflected =
        params.weight * mix(clearcoat_f0, 1, schlick_weight(view_cosine(params.normal, bsdf.wo)));
    params.weight = select(varnish, reflected, params.weight);
    store(table, bsdf.row, params);
    left = select(varnish, 1 - reflected, 1);
    return select(varnish | burley, reflected, 0);
}

HWY_NOINLINE inline Float layer_sheen(const BsdfPacket& bsdf, Table<SheenParams>& table,
                                      Float& left) {
    const Bool present = has(bsdf.lobes, lobe::sheen);
    SheenParams<Packet> params = load(table, bsdf.row);
    const Float albedo = tabulated_albedo(bsdf.tables.albedos, params.albedo_row,
                                          view_cosine(bsdf.normal, bsdf.wo), present);
    // The fit makes light at the most grazing views.
    const Float scale = select(present, left / max(albedo, 1), 0);
    params.color = params.color * scale;
    store(table, bsdf.row, params);
    const Float reflected = select(present, max_component(params.color) * albedo, 0);
    left = max(left - reflected, 0);
    return reflected;
}

/// Turquin, "Practical Multiple Scattering Compensation for Microfacet Models" (2019): the lobe
/// keeps its shape, and is scaled up by what it loses.
HWY_INLINE void compensate(const BsdfPacket& bsdf, Bool active, SpecularParams<Packet>& params) {
    const CompensationParams<Packet> opaque = load(bsdf.tables.compensation, bsdf.row);
    // A round lobe is masked as much at this cosine as a stretched one is for the true view.
    const Float3 wo =
        local_view({params.tangent, cross(bsdf.normal, params.tangent), bsdf.normal}, bsdf.wo);
    const Float sin2 = 2 * (square(wo.x * params.alpha_x) + square(wo.y * params.alpha_y)) /
                       (square(params.alpha_x) + square(params.alpha_y));
    const Float cosine = wo.z / sqrt(square(wo.z) + sin2);
    const Float kept = tabulated_albedo(bsdf.tables.albedos, opaque.albedo_row, cosine, active);
    const Float3 scale = select(active, splat(1) + opaque.color * (1 / kept - 1), splat(1));
    params.f0 = params.f0 * scale;
    params.f90 = params.f90 * scale;
    params.reflectance =
        params.reflectance * select(has(bsdf.lobes, lobe::conductor), scale, splat(1));

    const Bool glass = active & has(bsdf.lobes, lobe::transmission);
    if (!any(glass)) return;
    const Float glass_scale = select(
        glass, 1 / tabulated_albedo(bsdf.tables.albedos, params.albedo_row, cosine, glass), 1);
    params.reflectance = params.reflectance * glass_scale;
    params.transmittance = params.transmittance * glass_scale;
}

/// The direction of `tangent` within the surface, or any if the lobe is round or it has none.
HWY_INLINE Float3 specular_tangent(const BsdfPacket& bsdf, const Float3& tangent) {
    const Float3 arbitrary = frame_around(bsdf.normal).x;
    const Bool anisotropic = has(bsdf.lobes, lobe::anisotropic);
    if (!any(anisotropic)) return arbitrary;
    const Float3 along = tangent - bsdf.normal * dot(bsdf.normal, tangent);
    return select(anisotropic & (dot(along, along) > 1e-6f), normalize(along), arbitrary);
}

HWY_INLINE Float layer_specular(const BsdfPacket& bsdf, Bool indirect, bool compensating,
                                Table<SpecularParams>& table, Float& left) {
    const Bool present = has(bsdf.lobes, lobe::specular);
    SpecularParams<Packet> params = load(table, bsdf.row);
    params.tangent = specular_tangent(bsdf, params.tangent);
    // Scattered rays must pass a pane as shadow rays do.
    const Bool clear =
        indirect & has(bsdf.lobes, lobe::pane) & (max(params.alpha_x, params.alpha_y) < pane_alpha);
    params.alpha_x = select(clear | !present, smooth_alpha, params.alpha_x);
    params.alpha_y = select(clear | !present, smooth_alpha, params.alpha_y);
    const Bool lossy =
        has(bsdf.lobes, lobe::compensated) & (max(params.alpha_x, params.alpha_y) > smooth_alpha);
    if (compensating && any(lossy)) compensate(bsdf, lossy, params);
    const Float scale = select(present, left, 0);
    params.f0 = params.f0 * scale;
    params.f90 = params.f90 * scale;
    params.reflectance = params.reflectance * scale;
    params.transmittance = params.transmittance * scale;
    store(table, bsdf.row, params);

    const Float cosine = view_cosine(bsdf.normal, bsdf.wo);
    left = left * base_transmittance(bsdf, cosine);
    const MicrofacetFresnel fresnel = microfacet_fresnel(bsdf, cosine);
    return select(present, max_component(fresnel.reflected) + max_component(fresnel.transmitted),
                  0);
}

/// How often to choose the first of two. Neither is starved, as its share is only an estimate.
HWY_INLINE Float share_of_samples(Float first, Float second) {
    return select(first > 0, clamp(first / (first + second), 0.1f, 0.9f), 0);
}

inline void layer_bsdfs(const Table<Path>& paths, bool compensating,
                        Table<SurfaceInteraction>& surfaces, BsdfTables& tables) {
    const Vertices vertices{paths, surfaces, &tables, 0};
    for (std::size_t row = 0; row < paths.size(); row += lanes) {
        if (!any(layered_lanes(vertices, row))) continue;
        const BsdfPacket bsdf = bsdf_packet(vertices, row);
        SurfaceInteraction<Packet> surface = load(surfaces, row);
        if (any(has(bsdf.lobes, lobe::bump_shadowing))) {
            const Float3 smooth = load(tables.bump_shadowing, row).normal;
            store(tables.bump_shadowing, row, {shading_normal(smooth, surface.normal)});
        }

        Float left = 1, coat = 0, gloss = 0, base = 0;
        if (any(has(bsdf.lobes, lobe::clearcoat | lobe::burley_clearcoat)))
            coat = layer_clearcoat(bsdf, surface.normal, tables.clearcoat, left);
        if (any(has(bsdf.lobes, lobe::sheen))) base = layer_sheen(bsdf, tables.sheen, left);
        const Bool specular = has(bsdf.lobes, lobe::specular);
        if (any(specular)) {
            gloss = layer_specular(bsdf, load(paths, row).indirect > 0, compensating,
                                   tables.specular, left);
        }
        surface.diffuse = surface.diffuse * left;
        store(surfaces, row, surface);

        base = base + max_component(surface.diffuse);
        if (const Bool burley = has(bsdf.lobes, lobe::burley_diffuse); any(burley))
            base = base + select(burley, 0.1f * max_component(load(tables.burley, row).sheen), 0);
        store(tables.probabilities, row,
              {share_of_samples(coat, base + gloss),
               select(specular, share_of_samples(base, gloss), 1)});
    }
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
