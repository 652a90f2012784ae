// The stages that bring light to paths. See kernels.hpp.
#if defined(PLUCK_RENDERER_LIGHT_STAGES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_LIGHT_STAGES_INL
#undef PLUCK_RENDERER_LIGHT_STAGES_INL
#else
#define PLUCK_RENDERER_LIGHT_STAGES_INL
#endif

#include <limits>

#include "lights/light_tree_inl.hpp"
#include "materials/bsdf_inl.hpp"
#include "sampling/sobol_inl.hpp"
#include "wavefront/vertex_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

HWY_INLINE LightSample<Many> scaled(LightSample<Many> sample, Float chance) {
    sample.value = select(chance > 0, sample.value / chance, splat(0));
    sample.pdf = sample.pdf * chance;
    return sample;
}

HWY_INLINE LightSample<Many> sample_near(const LightTree& tree, const Vertices& vertices,
                                         std::size_t row, Float2 u, Float chance, Bool active) {
    const Path<Many> path = load(vertices.paths, row);
    const Float3 point = load(vertices.surfaces, row).position;
    const Descent walk = descend(tree, point, receiving_normal(vertices, row), active, &u.x, 0);
    // Reusing the number keeps the samples stratified, until a long walk has spent its bits.
    const Bool spent = active & (walk.chance < 0x1p-10f);
    if (any(spent))
        u.x = select(spent, draw(path.key, path.sample, vertices.bounce, Decision::light_point).x,
                     u.x);
    return scaled(sample_emitter(tree, to_index(walk.begin), point, u), chance * walk.chance);
}

inline void sample_lights(const Vertices& vertices, const Lights& lights, const Sky& sky,
                          Table<LightSample>& samples) {
    samples.resize(vertices.paths.size());
    for (std::size_t row = 0; row < samples.size(); row += lanes) {
        const Bool hit = hit_lanes(vertices, row);
        LightSample<Many> sample{splat(0), splat(0), 0, splat(0), no_emitter, 0, 0};
        if (any(hit)) {
            const Path<Many> path = load(vertices.paths, row);
            Float2 u = draw(path.key, path.sample, vertices.bounce, Decision::light);
            const Float chance = distant_chance(lights, load(vertices.surfaces, row).position,
                                                receiving_normal(vertices, row));
            const Bool distant = choose_first(u.y, chance), near = hit & !distant;
            if (any(hit & distant))
                sample = scaled(sample_distant(lights, sky, u, hit & distant), chance);
            if (any(near))
                sample = select_rows(
                    near, sample_near(lights.tree, vertices, row, u, 1 - chance, near), sample);
        }
        store(samples, row, sample);
    }
}

inline void respond(const Vertices& vertices, const Table<LightSample>& samples,
                    Table<Response>& responses) {
    responses.resize(samples.size());
    for (std::size_t row = 0; row < samples.size(); row += lanes) {
        const Surface<Many> surface = load(vertices.surfaces, row);
        const Float3 in = load(samples, row).direction;
        Response<Many> response = evaluate_matte(surface, in);
        if (const Bool glossy = glossy_lanes(vertices, row); any(glossy)) {
            const Float3 out = -load(vertices.paths, row).direction;
            response = select_rows(
                glossy, evaluate_glossy(surface, load(*vertices.finishes, row), out, in), response);
        }
        store(responses, row, response);
    }
}

inline void connect(const Vertices& vertices, const Table<LightSample>& samples,
                    const Table<Response>& responses, bool mis, Table<Shadow>& shadows) {
    for (std::size_t row = 0; row < samples.size(); row += lanes) {
        const Path<Many> path = load(vertices.paths, row);
        const LightSample<Many> sample = load(samples, row);
        const Response<Many> response = load(responses, row);
        const Float weight = mis ? mis_weight(sample.pdf, response.pdf) : 1;
        const Float3 light = path.throughput * response.value * sample.value * weight;
        const Bool lit = hit_lanes(vertices, row) & (light.x + light.y + light.z > 0);
        if (!any(lit)) continue;
        const Float3 origin = departure(load(vertices.surfaces, row), sample.direction);
        const Bool distant = same(sample.emitter, no_emitter);
        append<Shadow>(
            shadows,
            {origin, select(distant, sample.direction, sample.target - origin),
             select(distant, std::numeric_limits<float>::infinity(), 1), light, path.slot},
            lit);
    }
}

/// The light of the wide suns along scattered paths.
HWY_INLINE Float3 sunshine(const Lights& lights, const Path<Many>& path, Bool active) {
    Float3 light = splat(0);
    float unchosen = 1;
    for (const Sun& sun : lights.suns) {
        const float share = unchosen * sun.chance;
        unchosen *= 1 - sun.chance;
        const Float cosine = dot(path.direction, splat(sun.direction));
        const Float3 off = cross(path.direction, splat(sun.direction));
        const Bool open = sun.mirrored() ? active : active & (path.pdf > 0);
        const Bool inside = open & (cosine > 0) & (dot(off, off) < square(sun.spread * cosine));
        if (!sun.wide() || !any(inside)) continue;
        const Float pdf = disc_pdf(sun.spread, cosine);
        const Float chance = distant_chance(lights, path.origin, path.normal) * share;
        light = light +
                splat(sun.irradiance) * select(inside, pdf * mis_weight(path.pdf, chance * pdf), 0);
    }
    return light;
}

inline void gather_sky(const Vertices& vertices, const Lights& lights, const Sky& sky,
                       Table<Gain>& gains) {
    for (std::size_t row = 0; row < vertices.paths.size(); row += lanes) {
        const Bool escaped = within(vertices.paths, row) & !hit_lanes(vertices, row);
        if (!any(escaped)) continue;
        const Path<Many> path = load(vertices.paths, row);
        Float weight = 1;
        if (lights.sky_map.levels > 0 && any(escaped & (path.pdf > 0))) {
            const Float chance =
                distant_chance(lights, path.origin, path.normal) * lights.sky_chance;
            weight = mis_weight(path.pdf,
                                chance * direction_pdf(lights.sky_map, path.direction, escaped));
        }
        Float3 light = sky_radiance(sky, path.direction, escaped) * weight;
        if (vertices.bounce > 0) light = light + sunshine(lights, path, escaped);
        append<Gain>(gains, {path.throughput * light, path.slot}, escaped);
    }
}

inline void gather_glows(const Table<Glow>& glows, const Lights& lights, Table<Gain>& gains) {
    for (std::size_t row = 0; row < glows.size(); row += lanes) {
        const Glow<Many> glow = load(glows, row);
        const Bool active = within(glows, row);
        const Descent walk =
            descend(lights.tree, glow.origin, glow.normal, active, nullptr, to_float(glow.emitter));
        const Float chance = walk.chance * (1 - distant_chance(lights, glow.origin, glow.normal));
        append<Gain>(gains,
                     {glow.light * mis_weight(glow.pdf, chance * glow.emitter_pdf), glow.slot},
                     active);
    }
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
