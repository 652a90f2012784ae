// A layer of a film in the range of a display.
#pragma once

#include <pluck/output/tone_map.hpp>
#include <pluck/renderer/film.hpp>

namespace pluck {

/// For an 8-bit sRGB file, which holds neither negative normals nor depths beyond 1. Colour is tone
/// mapped. Normals and depth are scaled into its range and, being data rather than light, given the
/// inverse of the sRGB curve that writing applies.
Image display_image(Image image, Layer layer, const ToneOptions& tone);

}  // namespace pluck
