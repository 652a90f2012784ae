// Rendering in passes over the whole picture, so that it is evenly sampled whenever it is stopped.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <span>

#include <pluck/internal/noise.hpp>
#include <pluck/renderer/renderer.hpp>

namespace pluck {

struct PassPlan {
    std::span<const std::size_t> tiles;
    int spp = 1;
    /// If given, a tile stops short of `spp` once it is this clean.
    std::optional<NoiseTarget> noise;
    /// Seconds from now. The first sample of every pixel is taken however long that is.
    double time_limit = std::numeric_limits<double>::infinity();
    double longest_pass = 30;
    /// Called between passes, when nothing else touches the film.
    std::function<void()> between_passes;
    /// Told the share of the work or time that is done, and what the unfinished tiles have reached.
    /// Called as `RenderControl::progress` is.
    std::function<void(double share, int spp)> progress;
    /// The render ends soon after this becomes true.
    const std::atomic<bool>* interrupt = nullptr;
};

struct PassResult {
    RenderStats stats;
    int spp = 0;  ///< What every pixel has reached.
    bool interrupted = false;
    bool finished = false;  ///< Whether every tile is.
};

/// The samples, over all their pixels, that would bring these tiles up to `spp`.
std::uint64_t missing_samples(const Film& film, std::span<const std::size_t> tiles, int spp);

/// Brings some tiles of the film up to `spp`, as `Renderer::render` does.
using RenderPass = std::function<RenderStats(std::span<const std::size_t> tiles, int spp,
                                             const RenderControl& control)>;

/// Stops when every tile is finished, at the time limit, or when it is interrupted.
PassResult render_in_passes(const Film& film, const PassPlan& plan, const RenderPass& render_pass);

}  // namespace pluck
