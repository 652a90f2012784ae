// What `pluck render` says when it is done.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include <pluck/internal/passes.hpp>

#include "commands/render/args.hpp"
#include "mpi/coordinator.hpp"

namespace pluck::cli {

struct RenderSummary {
    std::uint64_t triangles = 0;
    /// The samples per pixel that came from a checkpoint.
    int resumed_spp = 0;
    double load_seconds = 0, build_seconds = 0;
    PassResult result;
    /// What was chosen, as options, and the exposure that the picture got.
    std::string chosen;
    float exposure = 0;
    std::optional<NoiseSummary> noise;
    Denoising denoising;
};

/// The closing line and, if asked for, the JSON.
void report_render(const RenderArgs& args, const Renderer& renderer, const Coordinator& coordinator,
                   const RenderSummary& summary);

}  // namespace pluck::cli
