// FLIP over one tile, small enough to stay in the cache through all of its exposures.
#pragma once

#include <array>
#include <span>

#include "flip/filters.hpp"

namespace pluck::output::flip {

inline constexpr int tile_width = 128, tile_height = 64;

/// A tile with a border of `reach` pixels, in rows that are whole vectors.
inline constexpr int padded_width = tile_width + 32, padded_height = tile_height + 2 * reach;
using PaddedPlane = std::array<float, std::size_t{padded_width} * padded_height>;
using TilePlane = std::array<float, std::size_t{tile_width} * tile_height>;

/// Linear red, green and blue, finite and not negative.
using PaddedColors = std::array<PaddedPlane, 3>;

/// Gives the largest error over `gains`, each followed by the ACES curve. With no gains, the
/// colours are clamped instead.
void tile_errors(const PaddedColors& image, const PaddedColors& reference,
                 std::span<const float> gains, TilePlane& errors);

}  // namespace pluck::output::flip
