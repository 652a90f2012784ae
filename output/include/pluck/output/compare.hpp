// Measuring how two images differ. Any number of threads may call these at once.
#pragma once

#include <cstddef>

#include <pluck/output/image.hpp>

namespace pluck {

/// Errors in linear values, over red, green and blue, and over alpha if either image has it.
/// A NaN, or an infinity that the other image does not share, is an infinite error.
struct ImageDifference {
    double rmse = 0;          ///< The root of the mean of (a - b)^2.
    double psnr = 0;          ///< In decibels, for a peak of 1. Infinite for equal images.
    double relative_mse = 0;  ///< The mean of (a - b)^2 / (b^2 + 0.01), b being the reference.
    double max_error = 0;     ///< The largest |a - b|.
    int max_error_x = 0, max_error_y = 0;  ///< The first pixel that has it, from the top left.
    std::size_t differing_pixels = 0;      ///< Those with some |a - b| above the tolerance.
    double differing_share = 0;            ///< The same as a share of all pixels, from 0 to 1.
};

/// Throws InputError, naming both sizes, if the images differ in width or height.
ImageDifference compare_images(const Image& image, const Image& reference, double tolerance = 0);

/// Each pixel's largest |a - b| as a `heat_color`, with `full_scale` at the hot end, or the largest
/// finite error if that is 0. Throws as `compare_images`.
Image difference_map(const Image& image, const Image& reference, double full_scale = 0);

}  // namespace pluck
