// The stages that evaluate and sample BSDFs. See stages.hpp.
#if defined(PLUCK_RENDERER_BSDF_STAGES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_BSDF_STAGES_INL
#undef PLUCK_RENDERER_BSDF_STAGES_INL
#else
#define PLUCK_RENDERER_BSDF_STAGES_INL
#endif

#include "integrators/stages.hpp"
#include "integrators/vertex_inl.hpp"
#include "materials/bsdf_inl.hpp"
#include "sampling/sobol_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

inline void evaluate_bsdf(const Vertices& vertices, const Table<LightSample>& samples,
                          Table<BsdfEval>& evals) {
    evals.resize(samples.size());
    for (std::size_t row = 0; row < samples.size(); row += lanes) {
        const SurfaceInteraction<Packet> surface = load(vertices.surfaces, row);
        const Float3 wi = load(samples, row).direction;
        BsdfEval<Packet> eval = evaluate_lambertian(surface.diffuse, surface.shading, wi);
        if (const Bool layered = layered_lanes(vertices, row); any(layered))
            eval = select_rows(layered, evaluate_layered(vertices, row, wi), eval);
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

inline void scatter(const Vertices& vertices, bool roulette, Table<Path>& next) {
    for (std::size_t row = 0; row < vertices.paths.size(); row += lanes) {
        const Bool hit = hit_lanes(vertices, row);
        if (!any(hit)) continue;
        const Path<Packet> path = load(vertices.paths, row);
        const SurfaceInteraction<Packet> surface = load(vertices.surfaces, row);
        const Bool layered = layered_lanes(vertices, row);
        const Float2 disc = square_to_disc(
            sample_2d(path.key, path.sample, vertices.bounce, SampleDimension::direction));
        const Float2 u =
            roulette || any(layered)
                ? sample_2d(path.key, path.sample, vertices.bounce, SampleDimension::lobe)
                : Float2{0, 0};

        const Float3 diffuse_wi = sample_lambertian(surface.shading, disc);
        const Float pdf = evaluate_lambertian(surface.diffuse, surface.shading, diffuse_wi).pdf;
        const Bool above = (pdf > 0) & (dot(surface.normal, diffuse_wi) > 0);
        BsdfSample sampled{diffuse_wi, select(above, surface.diffuse, splat(0)), pdf,
                           !every_lane()};
        if (any(layered)) {
            const BsdfSample other = sample_layered(vertices, row, diffuse_wi, disc, u.y);
            sampled = {select(layered, other.wi, sampled.wi),
                       select(layered, other.weight, sampled.weight),
                       select(layered, other.pdf, sampled.pdf), layered & other.transmitted};
        }
        const Float3 throughput = path.throughput * sampled.weight;
        const Float brightest = max_component(throughput);
        // Within glass a path is only dim until it leaves, so it is spared there.
        const Float survival =
            roulette ? select(glass_lanes(vertices, row), 1, min(sqrt(brightest), 0.95f)) : 1;

        Path<Packet> onward = continued(vertices, row, sampled.wi, sampled.transmitted);
        onward.throughput = throughput / survival;
        onward.normal = receiving_normal(vertices, row);
        onward.pdf = sampled.pdf;
        onward.cone_spread = max(path.cone_spread, scattered_spread(sampled.pdf));
        onward.indirect = select(sampled.pdf > 0, 1, path.indirect);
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
