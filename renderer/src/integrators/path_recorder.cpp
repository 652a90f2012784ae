#include "integrators/path_recorder.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace pluck::renderer {
namespace {

/// As `make_shadow_rays` weights it.
float unshadowed_light(const Path<Scalar>& path, const LightSample<Scalar>& sample,
                       const BsdfEval<Scalar>& eval) {
    const float ratio = sample.pdf > 0 ? eval.pdf / sample.pdf : 0;
    return channel_mean(path.throughput * eval.value * sample.value) / (1 + ratio * ratio);
}

}  // namespace

void PathRecorder::before_direct_light(Wave& wave, const Vertices& vertices) {
    bounce_start_ = visits_.size();
    for (std::size_t row = 0; row < wave.shader().hits().size(); ++row) {
        const Path<Scalar> path = vertices.paths[row];
        const SurfaceInteraction<Scalar> surface = vertices.surfaces[row];
        latest_[path.slot] = static_cast<std::uint32_t>(visits_.size());
        visits_.push_back({.position = surface.position,
                           .normal = surface.normal,
                           .slot = path.slot,
                           .throughput = channel_mean(path.throughput),
                           .albedo = (*vertices.guided)[row].albedo,
                           .survival = (*vertices.guided)[row].survival,
                           .diffuse_throughput = channel_mean(path.throughput * surface.diffuse),
                           .before_light = channel_mean(wave.sample(path.slot).radiance)});
    }
}

void PathRecorder::after_direct_light(const Wave& wave, const Vertices& vertices) {
    const bool lit = !wave.context().lighting.pooled().empty();
    for (std::size_t row = 0; bounce_start_ + row < visits_.size(); ++row) {
        Visit& visit = visits_[bounce_start_ + row];
        visit.after_light = channel_mean(wave.sample(visit.slot).radiance);
        if (!lit) continue;
        const LightSample<Scalar> sample = wave.light_samples()[row];
        visit.unshadowed = unshadowed_light(vertices.paths[row], sample, wave.bsdf_evals()[row]);
        visit.light_group = sample.group;
        visit.light_probability =
            vertices.field->lights[(*vertices.guided)[row].cell].of[visit.light_group];
    }
}

void PathRecorder::after_scattering(const Table<Path>& next) {
    for (std::size_t row = 0; row < next.size(); ++row) {
        const Path<Scalar> path = next[row];
        Visit& visit = visits_[latest_[path.slot]];
        visit.direction = path.direction;
        const float all_lobes = channel_mean(path.throughput) * path.pdf * visit.survival;
        const float diffuse = visit.diffuse_throughput * dot(visit.normal, path.direction) *
                              std::numbers::inv_pi_v<float>;
        if (all_lobes > 0 && diffuse > 0) visit.diffuse_share = std::min(diffuse / all_lobes, 1.f);
    }
}

std::vector<PilotVertex> PathRecorder::finish(const Wave& wave, float density) const {
    // A firefly says where to look, and little about how much is there.
    constexpr float brightest = 100;
    // Where there is no light, that has to be learnt too.
    constexpr float faintest = 0.2f;
    std::vector<PilotVertex> kept;
    float chances = 0.5f;
    for (const Visit& visit : visits_) {
        const float scale = wave.path_guide().importance(visit.slot);
        const float total = channel_mean(wave.sample(visit.slot).radiance);
        const float importance = visit.throughput * visit.albedo * scale;
        if (!std::isfinite(total) || !std::isnormal(importance)) continue;
        const float direct = std::min((visit.after_light - visit.before_light) * scale, brightest);
        const float indirect = std::min((total - visit.after_light) * scale, brightest);
        const float chance = std::min(density * std::max(direct + indirect, faintest), 1.f);
        chances += chance;
        if (chances < 1) continue;
        chances -= 1;
        // One factor of the square is as it would be without the shadow ray's roulette.
        const float unshadowed =
            visit.unshadowed > 0 ? std::min(visit.unshadowed * scale, brightest) : 0;
        kept.push_back(
            {.position = visit.position,
             .normal = visit.normal,
             .direction = visit.direction,
             .importance = importance / chance,
             .scattered = (direct + indirect) / chance,
             .diffuse = indirect * visit.diffuse_share / chance,
             .indirect_moment = indirect * indirect * visit.survival / (importance * chance),
             .light_moment = direct * unshadowed * visit.light_probability / chance,
             .unshadowed_moment = unshadowed * unshadowed * visit.light_probability / chance,
             .light_samples = unshadowed > 0 ? 1 / chance : 0,
             .light_group = visit.light_group});
    }
    return kept;
}

}  // namespace pluck::renderer
