// Between a film's tiles and a wave's slots.
#pragma once

#include <pluck/renderer/film.hpp>

#include "integrators/wave.hpp"

namespace pluck::renderer {

inline constexpr int tile_area = Film::tile_size * Film::tile_size;

/// The pixel at this place in Morton order.
Pixel<Scalar> morton_pixel(std::uint32_t code);

/// Lists a tile's pixels in Morton order, so that any 16 or 64 in a row make a square. `crop`
/// says where the film lies in the picture. Only the places from `begin` to `end` are listed.
void list_pixels(PixelRect tile, PixelRect crop, Table<Pixel>& pixels, int begin = 0,
                 int end = tile_area);

/// Adds the wave's samples to its pixels of a tile, in order: the `count` that follow those that
/// the film says it has.
void add_to_tile(Wave& wave, int count, Film& film, std::size_t tile);

}  // namespace pluck::renderer
