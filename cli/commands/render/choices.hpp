// What was chosen for a render, in the words of its options.
#pragma once

#include <string>

#include <pluck/renderer/renderer.hpp>

#include "commands/render/args.hpp"

namespace pluck::cli {

/// The exposure of the picture or shard that is written: 0 where it holds plain radiance.
float shown_exposure(const RenderArgs& args, const ToneOptions& tone);

/// Options that give the same picture when added to `args`. Empty if nothing was left to choose.
std::string chosen_options(const RenderArgs& args, const Scene& scene, const Renderer& renderer,
                           const ToneOptions& tone);

}  // namespace pluck::cli
