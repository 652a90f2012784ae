// The picture of which part each pixel sees.
#pragma once

#include <cstdint>
#include <vector>

#include <pluck/renderer/film.hpp>

#include "integrators/wave.hpp"

namespace pluck::renderer {

/// See `Renderer::part_ids`. `film` gives the tiles.
std::vector<std::uint32_t> trace_part_ids(const RenderContext& context, const Film& film);

}  // namespace pluck::renderer
