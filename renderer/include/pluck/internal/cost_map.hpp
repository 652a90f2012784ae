// A picture of where a render spends its box and triangle tests.
#pragma once

#include <span>

#include <pluck/output/image.hpp>
#include <pluck/renderer/renderer.hpp>

namespace pluck {

/// The number of box and triangle tests that 99 of 100 pixels stay within, and at least 1.
double cost_scale(std::span<const PixelCost> costs);

/// Each pixel's box and triangle tests as a `heat_color`, with `full_scale` at the hot end, or
/// `cost_scale` if that is 0. Throws InputError unless there is one cost for each pixel.
Image cost_map(std::span<const PixelCost> costs, int width, int height, double full_scale = 0);

}  // namespace pluck
