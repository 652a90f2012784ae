// Between a film's tiles and a wave's slots.
#pragma once

#include <pluck/renderer/film.hpp>

#include "integrators/wave.hpp"

namespace pluck::renderer {

/// The pixel at this place in Morton order.
Pixel<Scalar> morton_pixel(std::uint32_t code);

/// Lists a tile's pixels in Morton order, so that any 16 or 64 in a row make a square. `crop`
/// says where the film lies in the picture.
void list_pixels(PixelRect tile, PixelRect crop, Table<Pixel>& pixels);

/// Adds the `count` samples per pixel that the wave holds to a tile, in order.
void add_to_tile(Wave& wave, int count, Film& film, std::size_t tile);

}  // namespace pluck::renderer
