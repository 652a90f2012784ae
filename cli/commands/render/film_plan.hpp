// What the options of `pluck render` imply for the film: its layers, its end and its picture.
#pragma once

#include <optional>

#include "commands/render/args.hpp"

namespace pluck::cli {

/// Unasked, only a PNG is denoised, and only if no option sets its quality.
std::optional<Denoiser> denoiser_for(const RenderArgs& args);

/// What the film must gather. One that is resumed goes on as it began, whatever a denoiser would
/// like, so that no sample is lost.
FilmLayers layers_for(const RenderArgs& args);

FilmLabel make_label(const RenderArgs& args, const Scene& scene, const Renderer& renderer,
                     bool has_workers);

}  // namespace pluck::cli
