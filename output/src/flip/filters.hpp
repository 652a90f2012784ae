// FLIP's models of the eye, as one-dimensional filters.
#pragma once

#include <vector>

namespace pluck::output::flip {

/// A 4K display 0.7 m wide, from 0.7 m away.
inline constexpr double pixels_per_degree = 3840 * 3.141592653589793 / 180;

/// Of the widest filter.
inline constexpr int reach = 10;

/// An odd number of weights, centred on the pixel.
using Taps = std::vector<float>;

struct Filters {
    /// Contrast sensitivity. That for blue and yellow is the sum of two Gaussians.
    Taps luminance, red_green, blue_yellow_wide, blue_yellow_narrow;
    /// A Gaussian, and its first and second derivatives, which find edges and points.
    Taps feature, edge, point;
};

const Filters& filters();

}  // namespace pluck::output::flip
