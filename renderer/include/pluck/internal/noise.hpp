// Adaptive sampling: how noisy a tile still is, and when it has had enough.
#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include <pluck/renderer/renderer.hpp>

namespace pluck {

struct NoiseTarget {
    /// See `RenderOptions::noise`.
    float error = 0;
    /// The radiance below which errors count against this instead of the pixel's own.
    float floor = 0;

    friend bool operator==(NoiseTarget, NoiseTarget) = default;
};

/// Empty unless the renderer's options have a `noise`. It meters the exposure.
std::optional<NoiseTarget> noise_target(const Renderer& renderer);

/// An estimate of the root of the mean of (value - truth)^2 / (truth^2 + floor^2) over a tile.
/// Infinite without the film's variance, or with fewer than two samples.
double estimated_error(const Film& film, std::size_t tile, float floor);

/// The least of 16, 24, 32, 48, 64, 96 and so on that is above `spp`. Tiles are judged at these
/// counts alone, so where one stops does not depend on how its samples were divided into passes.
int next_noise_check(int spp);

/// Whether a tile has `spp` samples, or stands at a check and is under the target.
bool is_finished(const Film& film, std::size_t tile, int spp,
                 const std::optional<NoiseTarget>& noise);

struct NoiseSummary {
    double mean_spp = 0;
    int most_spp = 0;
    double error = 0;             ///< Estimated, over all the pixels.
    std::size_t noisy_tiles = 0;  ///< Those that are not under the target.
};

NoiseSummary summarize_noise(const Film& film, std::span<const std::size_t> tiles,
                             NoiseTarget target);

}  // namespace pluck
