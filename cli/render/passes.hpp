// Rendering in passes over the whole picture, so that it is evenly sampled whenever it is stopped.
#pragma once

#include <functional>
#include <limits>
#include <span>

#include <pluck/renderer/renderer.hpp>

#include "cluster/team.hpp"

namespace pluck::cli {

struct PassPlan {
    std::span<const std::size_t> tiles;
    int spp = 1;
    /// Seconds from now. The first sample of every pixel is taken however long that is.
    double time_limit = std::numeric_limits<double>::infinity();
    double longest_pass = 30;
    /// Called between passes, when nothing else touches the film.
    std::function<void()> between_passes;
};

struct PassResult {
    RenderStats stats;
    int spp = 0;  ///< What every pixel has reached.
    bool interrupted = false;
};

/// Shows progress, and stops at the plan's spp, at its time limit or on Ctrl-C.
PassResult render_in_passes(Team& team, const Renderer& renderer, Film& film, const PassPlan& plan);

}  // namespace pluck::cli
