#include "integrators/path_guide.hpp"

#include <algorithm>
#include <cmath>

#include "materials/bsdf_params.hpp"

namespace pluck::renderer {
namespace {

/// What a mirror or glass shows depends on the way in, of which a cell knows nothing.
bool is_specular(const Vertices& vertices, std::size_t row) {
    const SurfaceInteraction<Scalar> surface = vertices.surfaces[row];
    if (!(surface.lobes & lobe::specular) || max_component(surface.diffuse) > 0) return false;
    return (surface.lobes & lobe::transmission) ||
           vertices.bsdfs->specular[row].alpha_x < pane_alpha;
}

/// As in Rath and others, "EARS: Efficiency-Aware Russian Roulette and Splitting" (2022): the noise
/// that the rest of the path may bring, over the picture's.
float survival_chance(const GuidingField& field, float throughput, float relative_radiance,
                      bool specular) {
    constexpr float least = 0.2f, specular_boost = 8;
    const float gain = throughput * (specular ? (relative_radiance + 1) * specular_boost
                                              : relative_radiance + field.unseen_light);
    return gain < field.noise ? std::max(gain / field.noise, least) : 1;
}

}  // namespace

// Lobes are sampled in proportion to their albedos, unless that would starve one.
float rough_albedo(const Vertices& vertices, std::size_t row) {
    constexpr float starved = 0.11f;
    const SurfaceInteraction<Scalar> surface = vertices.surfaces[row];
    if (!(surface.lobes & ~lobe::unlit)) return channel_mean(surface.diffuse);
    const LobeProbabilities<Scalar> probabilities = vertices.bsdfs->probabilities[row];
    const float share = (1 - probabilities.clearcoat) * probabilities.diffuse;
    const float albedo = channel_mean(surface.diffuse) / share;
    return share > starved && albedo > 0 ? std::min(albedo, 1.f) : 1;
}

Vertices PathGuide::guide(const Vertices& vertices, std::size_t hits, const GuidingField& field) {
    for (std::size_t row = 0; row < hits; ++row)
        keys_[row] = cell_key(vertices.surfaces[row].position, vertices.surfaces[row].normal);
    field.tree.locate(std::span(keys_).first(hits), cells_);

    for (std::size_t row = 0; row < hits; ++row) {
        const Path<Scalar> path = vertices.paths[row];
        const CellRadiance radiance = field.radiances[cells_[row]];
        const float albedo = rough_albedo(vertices, row);
        float& importance = importances_[path.slot];
        if (vertices.bounce == 0) {
            const float level = albedo * radiance.mean / field.dark_level;
            importance = 1 / (field.dark_level * std::sqrt(1 + level * level));
        }
        const float survival =
            survival_chance(field, channel_mean(path.throughput),
                            importance * albedo * radiance.indirect, is_specular(vertices, row));
        guided_.set(row, {cells_[row], survival, field.noise / importance});
    }
    return {vertices.paths, vertices.surfaces, vertices.bsdfs, vertices.bounce, &field, &guided_};
}

}  // namespace pluck::renderer
