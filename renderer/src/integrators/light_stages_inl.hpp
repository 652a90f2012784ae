// The stages of next-event estimation, and those that add emitted radiance. See stages.hpp.
#if defined(PLUCK_RENDERER_LIGHT_STAGES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_LIGHT_STAGES_INL
#undef PLUCK_RENDERER_LIGHT_STAGES_INL
#else
#define PLUCK_RENDERER_LIGHT_STAGES_INL
#endif

#include <limits>

#include "guiding/light_choice_inl.hpp"
#include "integrators/stages.hpp"
#include "integrators/vertex_inl.hpp"
#include "lights/emitter_inl.hpp"
#include "lights/infinite_lights_inl.hpp"
#include "sampling/sobol_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

HWY_INLINE LightSample<Packet> with_selection_probability(LightSample<Packet> sample,
                                                          Float probability) {
    sample.value = select(probability > 0, sample.value / probability, splat(0));
    sample.pdf = sample.pdf * probability;
    return sample;
}

HWY_INLINE LightSample<Packet> sample_light_tree(const LightTree& tree, const Vertices& vertices,
                                                 std::size_t row, Float2 u,
                                                 const LightTreeTraversal& start, Bool active) {
    const Path<Packet> path = load(vertices.paths, row);
    const Float3 point = load(vertices.surfaces, row).position;
    const LightTreeTraversal traversal =
        traverse_light_tree(tree, start, point, receiving_normal(vertices, row), active, &u.x, 0);
    // Reusing the number keeps the samples stratified, until a deep traversal has spent its bits.
    const Bool spent = active & (traversal.probability < 0x1p-10f);
    if (any(spent))
        u.x = select(
            spent,
            sample_2d(path.key, path.sample, vertices.bounce, SampleDimension::light_point).x, u.x);
    return with_selection_probability(sample_emitter(tree, to_index(traversal.begin), point, u),
                                      traversal.probability);
}

inline void sample_lights(const Vertices& vertices, const LightSet& lights,
                          const EnvironmentLight& sky, Table<LightSample>& samples) {
    samples.resize(vertices.paths.size());
    for (std::size_t row = 0; row < samples.size(); row += lanes) {
        const Bool hit = hit_lanes(vertices, row);
        LightSample<Packet> sample{splat(0), splat(0), 0, splat(0), no_emitter, 0, 0};
        if (any(hit)) {
            const Path<Packet> path = load(vertices.paths, row);
            Float2 u = sample_2d(path.key, path.sample, vertices.bounce, SampleDimension::light);
            const LightSelection choice =
                vertices.field ? choose_light_group(lights, *vertices.field,
                                                    load(*vertices.guided, row).cell, hit, u.y)
                               : choose_light_kind(lights, load(vertices.surfaces, row).position,
                                                   receiving_normal(vertices, row), u.y);
            const Bool infinite = hit & choice.infinite, in_tree = hit & !choice.infinite;
            if (any(infinite))
                sample = with_selection_probability(
                    sample_infinite_lights(lights, sky, u, choice.sky_probability, infinite),
                    choice.start.probability);
            if (any(in_tree))
                sample = select_rows(
                    in_tree,
                    sample_light_tree(lights.tree, vertices, row, u, choice.start, in_tree),
                    sample);
            sample.group = choice.group;
        }
        store(samples, row, sample);
    }
}

/// Russian roulette for the shadow rays of guided vertices, by the same rule as for their paths.
/// Returns the factor for each ray's radiance, which is 0 if it is not worth tracing.
HWY_INLINE Float shadow_roulette(const Vertices& vertices, std::size_t row, UInt group,
                                 const Float3& radiance) {
    // The root of a whole path's cost over a shadow ray's.
    constexpr float cheapness = 4, least_chance = 0.1f;
    const Path<Packet> path = load(vertices.paths, row);
    const GuidedVertex<Packet> guided = load(*vertices.guided, row);
    const UInt index = select_index(hit_lanes(vertices, row),
                                    guided.cell * std::uint32_t{light_group::count} + group, 0u);
    const Float gain =
        (radiance.x + radiance.y + radiance.z) * (cheapness / 3) *
        gather<LightGroupVisibility>(vertices.field->visibilities.data(), index).root;
    const Float chance = select(gain < guided.noise, max(gain / guided.noise, least_chance), 1);
    const Float u =
        sample_2d(path.key, path.sample, vertices.bounce, SampleDimension::light_point).y;
    return select(u < chance, 1 / chance, 0);
}

inline void make_shadow_rays(const Vertices& vertices, const Table<LightSample>& samples,
                             const Table<BsdfEval>& evals, bool mis, Table<ShadowRay>& shadows,
                             Table<ShadowRay>& grazing) {
    for (std::size_t row = 0; row < samples.size(); row += lanes) {
        const Path<Packet> path = load(vertices.paths, row);
        const LightSample<Packet> sample = load(samples, row);
        const BsdfEval<Packet> eval = load(evals, row);
        const Float weight = mis ? power_heuristic(sample.pdf, eval.pdf) : 1;
        Float3 radiance = path.throughput * eval.value * sample.value * weight;
        if (vertices.field)
            radiance = radiance * shadow_roulette(vertices, row, sample.group, radiance);
        const Bool lit = hit_lanes(vertices, row) & (radiance.x + radiance.y + radiance.z > 0);
        if (!any(lit)) continue;

        const SurfaceInteraction<Packet> surface = load(vertices.surfaces, row);
        const Float height = dot(surface.normal, sample.direction);
        const Float3 tilt = surface.shading - surface.normal;
        const Bool reflected = dot(surface.shading, sample.direction) > 0;
        const Bool grazes = lit & reflected & (height < grazing_cosine) & (dot(tilt, tilt) > 1e-8f);
        const Float3 origin =
            surface.position + surface.normal * select(reflected | (height > 0), surface.ray_offset,
                                                       -surface.ray_offset);
        const Bool infinite = same(sample.emitter, no_emitter);
        ShadowRay<Packet> shadow{origin, select(infinite, sample.direction, sample.target - origin),
                                 select(infinite, std::numeric_limits<float>::infinity(), 1),
                                 radiance, path.slot};
        append(shadows, shadow, lit & !grazes & ((height > 0) | !reflected));
        if (!any(grazes)) continue;
        shadow.slot = hn::Iota(UIntTag(), static_cast<std::uint32_t>(row));
        append(grazing, shadow, grazes);
    }
}

inline void make_occlusion_rays(const Vertices& vertices, float distance,
                                Table<ShadowRay>& shadows) {
    for (std::size_t row = 0; row < vertices.paths.size(); row += lanes) {
        const Path<Packet> path = load(vertices.paths, row);
        const SurfaceInteraction<Packet> surface = load(vertices.surfaces, row);
        const Float2 disc =
            square_to_disc(sample_2d(path.key, path.sample, 0, SampleDimension::direction));
        Float3 wi = to_world(frame_around(surface.shading), disc_to_cosine_hemisphere(disc));
        // A smooth normal may send the ray into the surface; it is turned back out.
        wi = wi - surface.normal * (2 * min(dot(wi, surface.normal), 0));
        const Float3 origin = surface.position + surface.normal * surface.ray_offset;
        append<ShadowRay>(shadows, {origin, wi, distance, splat(1), path.slot},
                          hit_lanes(vertices, row));
    }
}

/// The radiance of the suns' discs along BSDF-sampled rays, with its MIS weight against light
/// samples that go to a sun with this probability.
HWY_INLINE Float3 sun_radiance(const LightSet& lights, const Path<Packet>& path, Float probability,
                               bool from_camera, float caustic_spread, Bool active) {
    Float3 radiance = splat(0);
    const Bool caustic = (path.indirect > 0) & !(path.pdf > 0);
    float unchosen = 1;
    for (const Sun& sun : lights.suns) {
        const float share = unchosen * sun.probability;
        unchosen *= 1 - sun.probability;
        if (from_camera && !sun.in_view) continue;
        const Float spread = max(select(caustic, caustic_spread, 0), sun.spread);
        const Float cosine = dot(path.direction, splat(sun.direction));
        const Float3 off = cross(path.direction, splat(sun.direction));
        const Bool reachable = sun.seen_by_specular_rays() ? active : active & (path.pdf > 0);
        const Bool inside = reachable & (cosine > 0) & (dot(off, off) < square(spread * cosine));
        if (!sun.has_disc() || !any(inside)) continue;
        const Float pdf = disc_pdf(spread, cosine);
        const Float weight = power_heuristic(path.pdf, probability * share * pdf);
        radiance = radiance + splat(sun.irradiance) * select(inside, pdf * weight, 0);
    }
    return radiance;
}

inline void handle_escaped_rays(const Vertices& vertices, const LightSet& lights,
                                const EnvironmentLight& sky, Table<Contribution>& contributions,
                                float caustic_spread) {
    for (std::size_t row = 0; row < vertices.paths.size(); row += lanes) {
        const Bool escaped = within(vertices.paths, row) & !hit_lanes(vertices, row);
        if (!any(escaped)) continue;
        const Path<Packet> path = load(vertices.paths, row);
        InfiniteProbabilities probabilities{0, 0};
        Float weight = 1;
        if (const Bool weighted = escaped & (path.pdf > 0); any(weighted)) {
            probabilities = infinite_probabilities(lights, vertices.field, path, weighted);
            if (lights.sky_distribution.levels > 0) {
                const Float pdf = direction_pdf(lights.sky_distribution, path.direction, escaped);
                weight = power_heuristic(path.pdf, probabilities.sky * pdf);
            }
        }
        const Float3 radiance = environment_radiance(sky, path.direction, escaped) * weight +
                                sun_radiance(lights, path, probabilities.suns, vertices.bounce == 0,
                                             caustic_spread, escaped);
        append<Contribution>(contributions, {path.throughput * radiance, path.slot}, escaped);
    }
}

inline void handle_emitter_hits(const Table<EmitterHit>& emitter_hits, const LightSet& lights,
                                Table<Contribution>& contributions, const GuidingField* field) {
    for (std::size_t row = 0; row < emitter_hits.size(); row += lanes) {
        const EmitterHit<Packet> hit = load(emitter_hits, row);
        const Bool active = within(emitter_hits, row);
        const Float probability =
            traverse_light_tree(lights.tree, start_towards(lights, field, hit, active), hit.origin,
                                hit.normal, active, nullptr, to_float(hit.emitter))
                .probability;
        append<Contribution>(
            contributions,
            {hit.radiance * power_heuristic(hit.pdf, probability * hit.emitter_pdf), hit.slot},
            active);
    }
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
