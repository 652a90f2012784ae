// Distributes tiles among the threads.
#pragma once

#include <span>
#include <vector>

#include <pluck/renderer/renderer.hpp>

#include "driver/training.hpp"

namespace pluck::renderer {

/// See `Renderer::render`, which checks the arguments.
RenderStats run_pass(const RenderContext& context, Training& training, Film& film,
                     std::span<const std::size_t> tiles, int spp, const RenderControl& control);

/// See `Renderer::measure`. `film` gives the tiles.
std::vector<PixelCost> measure_pass(const RenderContext& context, Training& training,
                                    const Film& film);

}  // namespace pluck::renderer
