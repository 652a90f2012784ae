// Mitsuba's texture "bitmap", and how any of its textures lies on a surface.
#pragma once

#include <pluck/scenes/texture.hpp>

#include "formats/mitsuba/xml/inputs.hpp"

namespace pluck::mitsuba {

/// From "to_uv", or from the scales and offsets of 0.x.
UvTransform read_uv_transform(const Plugin& texture);

/// Without an image, and with a warning, if the file is missing or damaged.
Texture read_bitmap(const Plugin& bitmap, Inputs& inputs);

}  // namespace pluck::mitsuba
