// Stores an image in tiles of 4x4 texels. The four texels of a bilinear lookup then lie in 1.6
// cache lines on average rather than 2.1, and nearly always in one page.
#pragma once

#include <cstddef>

#include "textures/texels.hpp"

namespace pluck::renderer {

inline constexpr int texel_tile_side = 4;

struct alignas(64) CacheLine {
    std::byte bytes[64];
};

/// How many the image takes when it is tiled.
std::size_t lines_when_tiled(const TexelGrid& image);

/// Tiles lie row by row, as do the texels within each. Uses all threads.
void copy_tiled(const TexelGrid& image, CacheLine* lines);

}  // namespace pluck::renderer
