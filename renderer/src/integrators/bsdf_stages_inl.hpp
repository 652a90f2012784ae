// The stages that evaluate and sample BSDFs. See stages.hpp.
#if defined(PLUCK_RENDERER_BSDF_STAGES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_BSDF_STAGES_INL
#undef PLUCK_RENDERER_BSDF_STAGES_INL
#else
#define PLUCK_RENDERER_BSDF_STAGES_INL
#endif

#include "guiding/field.hpp"
#include "guiding/mixture_inl.hpp"
#include "integrators/stages.hpp"
#include "integrators/vertex_inl.hpp"
#include "materials/bsdf_inl.hpp"
#include "sampling/sobol_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

/// Guiding replaces the cosine distribution of the diffuse lobe, and leaves the other lobes alone.
HWY_INLINE Bool guided_lanes(const Vertices& vertices, std::size_t row) {
    if (!vertices.field) return !every_lane();
    return hit_lanes(vertices, row) & (max_component(load(vertices.surfaces, row).diffuse) > 0);
}

HWY_INLINE Mixture<Packet> guiding_mixture(const Vertices& vertices, std::size_t row, Bool guided) {
    return mixture_at(vertices.field->mixtures.data(), load(*vertices.guided, row).cell,
                      load(vertices.surfaces, row).position, guided);
}

/// What guiding adds to the density of a direction.
HWY_INLINE Float guiding_excess(const Vertices& vertices, std::size_t row,
                                const Mixture<Packet>& mixture, const Float3& wi) {
    const SurfaceInteraction<Packet> surface = load(vertices.surfaces, row);
    const Float excess = excess_pdf(mixture, surface.shading, wi);
    // The diffuse lobe's samples fail below the triangle.
    return select(dot(surface.normal, wi) > 0, excess * diffuse_probability(vertices, row), 0);
}

inline void evaluate_bsdf(const Vertices& vertices, const Table<LightSample>& samples,
                          Table<BsdfEval>& evals) {
    evals.resize(samples.size());
    for (std::size_t row = 0; row < samples.size(); row += lanes) {
        const SurfaceInteraction<Packet> surface = load(vertices.surfaces, row);
        const Float3 wi = load(samples, row).direction;
        BsdfEval<Packet> eval = evaluate_lambertian(surface.diffuse, surface.shading, wi);
        if (const Bool layered = layered_lanes(vertices, row); any(layered))
            eval = select_rows(layered, evaluate_layered(vertices, row, wi), eval);
        if (const Bool guided = guided_lanes(vertices, row); any(guided)) {
            const Float excess =
                guiding_excess(vertices, row, guiding_mixture(vertices, row, guided), wi);
            eval.pdf = select(guided, eval.pdf + excess, eval.pdf);
        }
        // No sample is reflected to below the triangle.
        const Bool below = (dot(surface.shading, wi) > 0) & !(dot(surface.normal, wi) > 0);
        store(evals, row, {eval.value, select(below, 0, eval.pdf)});
    }
}

/// The path as it leaves its surface towards `wi`, with nothing else changed.
HWY_INLINE Path<Packet> continued(const Vertices& vertices, std::size_t row, const Float3& wi,
                                  Bool transmitted) {
    Path<Packet> path = load(vertices.paths, row);
    const SurfaceInteraction<Packet> surface = load(vertices.surfaces, row);
    const Float distance = abs(dot(surface.position - path.origin, path.direction));
    path.cone_width = path.cone_width + path.cone_spread * distance;
    path.origin = offset_ray_origin(surface, wi);
    path.direction = wi;
    path.t_min = 0;
    if (const Bool refracted = transmitted & !has(surface.lobes, lobe::thin); any(refracted))
        path.medium =
            select_index(refracted, load(vertices.bsdfs->specular, row).medium, path.medium);
    return path;
}

/// The path on its way beyond a pane. It is still the ray that its last vertex sampled, to be
/// weighted against that vertex's light samples, which pass the pane too.
HWY_INLINE Path<Packet> passed_through(const Vertices& vertices, std::size_t row,
                                       const Float3& throughput) {
    Path<Packet> path = load(vertices.paths, row);
    const SurfaceInteraction<Packet> surface = load(vertices.surfaces, row);
    const Float distance = dot(surface.position - path.origin, path.direction);
    const Float margin = (surface.ray_offset + abs(distance) * 0x1p-20f) /
                         max(abs(dot(surface.normal, path.direction)), 1e-6f);
    path.t_min = max(distance, path.t_min) + margin;
    path.throughput = throughput;
    return path;
}

/// A ray cone widens to the solid angle that its sample would stand for among 1,024.
HWY_INLINE Float scattered_spread(Float pdf) {
    constexpr float widest = 0.15f;
    return select(pdf > 0, min(1 / (32 * sqrt(pdf)), widest), 0);
}

/// `diffuse_wi` is the diffuse lobe's sample, and `u` picks the lobe.
HWY_INLINE BsdfSample sample_bsdf(const Vertices& vertices, std::size_t row,
                                  const Float3& diffuse_wi, const Float2& disc, Float u) {
    const SurfaceInteraction<Packet> surface = load(vertices.surfaces, row);
    const Float pdf = evaluate_lambertian(surface.diffuse, surface.shading, diffuse_wi).pdf;
    const Bool above = (pdf > 0) & (dot(surface.normal, diffuse_wi) > 0);
    const BsdfSample matte{diffuse_wi, select(above, surface.diffuse, splat(0)), pdf,
                           !every_lane()};
    const Bool layered = layered_lanes(vertices, row);
    if (!any(layered)) return matte;
    const BsdfSample other = sample_layered(vertices, row, diffuse_wi, disc, u);
    return {select(layered, other.wi, matte.wi), select(layered, other.weight, matte.weight),
            select(layered, other.pdf, matte.pdf), layered & other.transmitted};
}

/// The chance that a path goes on with this throughput.
HWY_INLINE Float survival_chance(const Vertices& vertices, std::size_t row, Float brightest,
                                 bool roulette) {
    if (vertices.guided) return load(*vertices.guided, row).survival;
    // Within glass a path is only dim until it leaves, so it is spared there.
    return roulette ? select(glass_lanes(vertices, row), 1, min(sqrt(brightest), 0.95f)) : 1;
}

inline void scatter(const Vertices& vertices, bool roulette, Table<Path>& next) {
    for (std::size_t row = 0; row < vertices.paths.size(); row += lanes) {
        const Bool hit = hit_lanes(vertices, row);
        if (!any(hit)) continue;
        const Path<Packet> path = load(vertices.paths, row);
        const SurfaceInteraction<Packet> surface = load(vertices.surfaces, row);
        const Float2 point =
            sample_2d(path.key, path.sample, vertices.bounce, SampleDimension::direction);
        const Float2 disc = square_to_disc(point);
        const Float2 u =
            roulette || vertices.guided || any(layered_lanes(vertices, row))
                ? sample_2d(path.key, path.sample, vertices.bounce, SampleDimension::lobe)
                : Float2{0, 0};

        prefetch_rows_after(vertices.paths, row);
        const Bool guided = guided_lanes(vertices, row);
        Mixture<Packet> mixture;
        if (any(guided)) mixture = guiding_mixture(vertices, row, guided);
        BsdfSample sampled =
            sample_bsdf(vertices, row,
                        any(guided) ? sample_mixture(mixture, surface.shading, point)
                                    : sample_lambertian(surface.shading, disc),
                        disc, u.y);
        prefetch_rows_after(vertices.surfaces, row);
        const Float spread = scattered_spread(sampled.pdf);
        if (const Bool reweighted = guided & (sampled.pdf > 0); any(reweighted)) {
            const Float pdf = sampled.pdf + guiding_excess(vertices, row, mixture, sampled.wi);
            sampled.weight = sampled.weight * select(reweighted, sampled.pdf / pdf, 1);
            sampled.pdf = select(reweighted, pdf, sampled.pdf);
        }
        const Float3 throughput = path.throughput * sampled.weight;
        const Float brightest = max_component(throughput);
        const Float survival = survival_chance(vertices, row, brightest, roulette);

        Path<Packet> onward = continued(vertices, row, sampled.wi, sampled.transmitted);
        onward.throughput = throughput / survival;
        onward.normal = receiving_normal(vertices, row);
        onward.pdf = sampled.pdf;
        onward.cone_spread = max(path.cone_spread, spread);
        onward.indirect = select(sampled.pdf > 0, 1, path.indirect);
        if (vertices.guided) onward.cell = load(*vertices.guided, row).cell;
        const Bool passes = sampled.transmitted & has(surface.lobes, lobe::pane) & (path.pdf > 0) &
                            !(sampled.pdf > 0);
        if (any(passes))
            onward = select_rows(passes, passed_through(vertices, row, onward.throughput), onward);
        append(next, onward, hit & (brightest > 0) & (u.x < survival));
    }
}

inline void spawn_specular_rays(const Vertices& vertices, Branch branch, Table<Path>& next) {
    // A branch this dim cannot change an 8-bit pixel.
    constexpr float least_throughput = 1.f / 1024;
    const bool reflects = branch == Branch::reflected;
    for (std::size_t row = 0; row < vertices.paths.size(); row += lanes) {
        if (!any(layered_lanes(vertices, row))) continue;
        const BsdfPacket bsdf = bsdf_packet(vertices, row);
        const SpecularParams<Packet> specular = load(bsdf.tables.specular, row);
        const MicrofacetFresnel fresnel = microfacet_fresnel(bsdf, dot(bsdf.wo, bsdf.normal));
        const Bool clear = has(bsdf.lobes, lobe::specular) &
                           ((max(specular.alpha_x, specular.alpha_y) < whitted_mirror_alpha) |
                            glass_lanes(vertices, row));
        Float3 weight = select(clear, reflects ? fresnel.reflected : fresnel.transmitted, splat(0));
        Float3 wi = select(has(bsdf.lobes, lobe::thin), -bsdf.wo,
                           refract(bsdf.wo, bsdf.normal, specular.eta));
        if (reflects) {
            // A clear coat shares the ray of a mirror below it.
            const ClearcoatParams<Packet> coat = load(bsdf.tables.clearcoat, row);
            const Bool coated =
                has(bsdf.lobes, lobe::clearcoat) & (coat.alpha < whitted_mirror_alpha);
            weight = weight + splat(select(coated, coat.weight, 0));
            wi = reflect(bsdf.wo, select(clear, bsdf.normal, coat.normal));
        }
        Path<Packet> path =
            continued(vertices, row, normalize(wi), reflects ? !every_lane() : clear);
        path.throughput = path.throughput * weight;
        append(next, path,
               hit_lanes(vertices, row) & (max_component(path.throughput) > least_throughput));
    }
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
