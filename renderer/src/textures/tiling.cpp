#include "textures/tiling.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cstring>

namespace pluck::renderer {
namespace {

std::size_t tiles_along(int texels) {
    return (texels + texel_tile_side - 1) / texel_tile_side;
}

}  // namespace

std::size_t lines_when_tiled(const TexelGrid& image) {
    const std::size_t tile_bytes = texel_size(image.format) * texel_tile_side * texel_tile_side;
    return tiles_along(image.width) * tiles_along(image.height) * tile_bytes / sizeof(CacheLine);
}

void copy_tiled(const TexelGrid& image, CacheLine* lines) {
    constexpr std::size_t side = texel_tile_side;
    const std::size_t size = texel_size(image.format), tiles = tiles_along(image.width);
    const std::size_t run = side * size, row_bytes = image.width * size;
    tbb::parallel_for(std::size_t{0}, static_cast<std::size_t>(image.height), [&](std::size_t y) {
        const std::byte* const from = static_cast<const std::byte*>(image.texels) + y * row_bytes;
        std::byte* const to =
            reinterpret_cast<std::byte*>(lines) + (y / side * tiles * side + y % side) * run;
        for (std::size_t x = 0; x < row_bytes; x += run)
            std::memcpy(to + x * side, from + x, std::min(run, row_bytes - x));
    });
}

}  // namespace pluck::renderer
