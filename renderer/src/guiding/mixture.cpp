// Weighted expectation-maximisation, in a frame where the sightings lie around the origin at a mean
// distance of 1, and with weights that sum to 1.
#include "guiding/mixture.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "guiding/expectation.hpp"

namespace pluck::renderer {
namespace {

using Sighting = DirectionSighting<Scalar>;

constexpr GuidingLobe<Scalar> unused_lobe{.aim = {0, 0, 1}, .sharpness = 1};

struct SightingFrame {
    Vec3f center;
    float radius = 0;
    double weight = 0;
};

SightingFrame frame_of(std::span<const Sighting> sightings) {
    Vec3d sum;
    double weight = 0, squares = 0;
    for (const Sighting& sighting : sightings) {
        sum += Vec3d(sighting.position);
        weight += sighting.weight;
    }
    const Vec3d center = sum / static_cast<double>(sightings.size());
    for (const Sighting& sighting : sightings) {
        const Vec3d offset = Vec3d(sighting.position) - center;
        squares += dot(offset, offset);
    }
    // Any less, and rounding would swamp the parallax.
    const double least = 1e-4 * length(center);
    const auto radius = static_cast<float>(
        std::max(std::sqrt(squares / static_cast<double>(sightings.size())), least));
    return {Vec3f(center), std::isnormal(radius) ? radius : 1, weight};
}

/// Copies the sightings into the frame. Slight ones are merged, as they would cost as much as any.
void resample(std::span<const Sighting> sightings, const SightingFrame& frame,
              Table<DirectionSighting>& table) {
    const float least_weight = 1 / static_cast<float>(std::min(sightings.size(), wave_size / 2));
    table.clear();
    float carried = 0;
    for (Sighting sighting : sightings) {
        sighting.weight = static_cast<float>(sighting.weight / frame.weight);
        if (sighting.weight < least_weight) {
            carried += sighting.weight;
            if (carried < least_weight) continue;
            carried -= least_weight;
            sighting.weight = least_weight;
        }
        sighting.position = (sighting.position - frame.center) / frame.radius;
        table.push_back(sighting);
    }
    while (table.size() % partial_sums != 0) table.push_back({});
}

/// Starts each lobe at a heavy sighting that is far from the lobes before it, as k-means++ does.
Mixture<Scalar> seeded(const Table<DirectionSighting>& sightings) {
    constexpr float sharpness = 20;
    std::vector<float> chances(sightings.size());
    for (std::size_t row = 0; row < chances.size(); ++row) chances[row] = sightings[row].weight;
    Mixture<Scalar> mixture;
    float total = 1, u = 0;
    for (GuidingLobe<Scalar>& lobe : mixture.lobes) {
        u += u < 0.382f ? 0.618f : -0.382f;  // the golden sequence
        std::size_t chosen = 0;
        for (float left = u * total; chosen + 1 < chances.size(); ++chosen) {
            left -= chances[chosen];
            if (left < 0) break;
        }
        lobe = {sightings[chosen].direction, 0, sharpness, 0.5f / guiding_lobes};
        if (!(chances[chosen] > 0)) lobe = unused_lobe;
        total = 0;
        for (std::size_t row = 0; row < chances.size(); ++row) {
            chances[row] *=
                std::clamp(sharpness * (1 - dot(lobe.aim, sightings[row].direction)), 0.f, 1.f);
            total += chances[row];
        }
    }
    return mixture;
}

/// The maximisation step. Priors keep a lobe broad and far away until enough sightings say
/// otherwise.
GuidingLobe<Scalar> refined(const GuidingLobe<Scalar>& lobe, const LobeSums<Scalar>& sums) {
    constexpr float sharpest = 2e5f, prior_width = 0.1f, convergence_variance = 0.25f;
    if (!(sums.core_mass > 1e-6f)) return unused_lobe;
    const float count = std::max(sums.mass * sums.mass / sums.squared_mass, 1.f);
    const float width = 2 * sums.versine / sums.core_mass * (1 + 2 / count) +
                        prior_width / (count * count) + 1 / sharpest;

    const float ridge = sums.aim_aim * width / (count * convergence_variance);
    const Vec3f mean_turn = sums.aim_convergence / sums.aim_aim;
    const float curvature = sums.convergence_convergence - dot(mean_turn, sums.aim_convergence);
    const float slope = sums.convergence_residual - dot(mean_turn, sums.aim_residual);
    const float step = std::clamp(
        (slope - ridge * lobe.convergence) / (std::max(curvature, 0.f) + ridge), -0.5f, 0.5f);
    const Vec3f aim = lobe.aim + sums.aim_residual / sums.aim_aim - mean_turn * step;
    const float size = length(aim);
    if (!(size > 1e-3f)) return unused_lobe;
    return {aim / size, std::clamp((lobe.convergence + step) / size, -4.f, 4.f), 1 / width,
            sums.mass};
}

}  // namespace

Mixture<Scalar> fit_mixture(std::span<const Sighting> sightings,
                            Table<DirectionSighting>& scratch) {
    Mixture<Scalar> mixture;
    mixture.lobes.fill(unused_lobe);
    if (sightings.empty()) return mixture;
    const SightingFrame frame = frame_of(sightings);
    resample(sightings, frame, scratch);

    mixture = seeded(scratch);
    // Broad lobes settle in a few iterations, but one that finds a caustic narrows for many.
    constexpr int least_iterations = 6, most_iterations = 24;
    constexpr float settled = 0.015f;
    for (int i = 1; i <= most_iterations; ++i) {
        const auto sums = expected_sums(scratch, mixture);
        float narrowing = 0;
        for (std::size_t k = 0; k < guiding_lobes; ++k) {
            const GuidingLobe<Scalar> lobe = refined(mixture.lobes[k], sums[k]);
            narrowing +=
                lobe.weight * std::max(1 - mixture.lobes[k].sharpness / lobe.sharpness, 0.f);
            mixture.lobes[k] = lobe;
        }
        if (i >= least_iterations && narrowing < settled) break;
    }

    // The cosine lobe keeps a share, for the light that no sighting has shown. It keeps more
    // where a few sightings have most of the weight.
    float squares = 0;
    for (std::size_t row = 0; row < scratch.size(); ++row)
        squares += scratch[row].weight * scratch[row].weight;
    constexpr float most_trust = 0.7f, sightings_for_half = 6;
    const float trust = most_trust / (1 + sightings_for_half * squares);
    for (GuidingLobe<Scalar>& lobe : mixture.lobes) {
        lobe.weight *= trust;
        lobe.convergence /= frame.radius;
        lobe.aim += frame.center * lobe.convergence;
    }
    return mixture;
}

}  // namespace pluck::renderer
