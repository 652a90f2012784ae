#include "integrators/integrators.hpp"

#include <vector>

#include "integrators/ground.hpp"
#include "integrators/path_recorder.hpp"

namespace pluck::renderer {
namespace {

/// Without guiding, ending paths sooner than this costs more in noise than it saves in time.
constexpr int first_roulette_bounce = 2;

/// The sky without shadows, on whatever does not mirror it.
void add_ambient(Wave& wave, const Vertices& vertices) {
    const Lighting& lighting = wave.context().lighting;
    if (lighting.sky().black()) return;
    for (std::size_t row = 0; row < wave.shader().hits().size(); ++row) {
        const Path<Scalar> path = vertices.paths[row];
        wave.add(path.slot, path.throughput * wave.shader().albedo(row).rough *
                                lighting.ambient().facing(vertices.surfaces[row].shading));
    }
}

/// Shades the paths in one table and follows their branches depth first, so that no table holds
/// more than one ray of a sample. The tables from `spare` on are free.
void trace_whitted(Wave& wave, std::size_t table, std::size_t spare, int bounce) {
    const Lighting& lighting = wave.context().lighting;
    const Vertices vertices = wave.advance(wave.paths(table), bounce);
    wave.add_emission(vertices);
    if (bounce == *wave.context().options.max_bounces) return;

    Table<Path>& reflected = wave.paths(spare);
    Table<Path>& transmitted = wave.paths(spare + 1);
    reflected.clear();
    transmitted.clear();
    spawn_specular_rays(vertices, Branch::reflected, reflected);
    spawn_specular_rays(vertices, Branch::transmitted, transmitted);

    add_ambient(wave, vertices);
    wave.add_direct_light(vertices, lighting.pooled(), false);
    // A perfect mirror would show no highlight of a point.
    wave.shader().regularize(whitted_mirror_alpha / 2);
    for (const LightSet& light : lighting.separate()) wave.add_direct_light(vertices, light, false);

    if (!transmitted.empty()) trace_whitted(wave, spare + 1, spare + 2, bounce + 1);
    if (!reflected.empty()) trace_whitted(wave, spare, spare + 1, bounce + 1);
}

void trace_occlusion(Wave& wave) {
    const RenderOptions& options = wave.context().options;
    const Vertices vertices = wave.advance(wave.paths(0), 0);
    wave.add_ambient_occlusion(vertices, *options.ao_distance);
    if (options.transparent) return;
    for (std::uint32_t slot = 0; slot < vertices.paths.size(); ++slot) {
        if (wave.sample(slot).coverage == 0) wave.add(slot, {1, 1, 1});
    }
}

void trace_scene(Wave& wave) {
    switch (*wave.context().options.integrator) {
        case Integrator::path:
            return trace_paths(wave);
        case Integrator::whitted:
            return trace_whitted(wave, 0, 1, 0);
        case Integrator::ao:
            return trace_occlusion(wave);
    }
}

}  // namespace

void trace_paths(Wave& wave, PathRecorder* recorder) {
    std::size_t table = 0;
    for (int bounce = 0;; ++bounce) {
        const Vertices vertices = wave.advance(wave.paths(table), bounce);
        wave.add_emission(vertices);
        if (bounce == *wave.context().options.max_bounces) return;
        if (recorder) recorder->before_direct_light(wave, vertices);
        wave.add_direct_light(vertices, wave.context().lighting.pooled(), true);
        if (recorder) recorder->after_direct_light(wave, vertices);

        // If grouping has copied the paths, their table is free, and still in the cache.
        if (&vertices.paths == &wave.paths(table)) table = 1 - table;
        Table<Path>& next = wave.paths(table);
        next.clear();
        scatter(vertices, bounce >= first_roulette_bounce, next);
        if (recorder) recorder->after_scattering(next);
        if (next.empty()) return;
    }
}

void integrate(Wave& wave) {
    const Ground* ground = wave.context().ground;
    if (!ground) return trace_scene(wave);
    std::vector<Path<Scalar>> camera_rays(wave.paths(0).size());
    for (std::size_t row = 0; row < camera_rays.size(); ++row)
        camera_rays[row] = wave.paths(0)[row];
    trace_scene(wave);
    ground->add_shadow(wave, camera_rays);
}

}  // namespace pluck::renderer
