// FLIP: how different two images look to someone who flips between them. Andersson and others,
// "FLIP: A Difference Evaluator for Alternating Images" (2020) and "Visualizing Errors in Rendered
// High Dynamic Range Images" (2021). Any number of threads may call these at once.
#pragma once

#include <pluck/output/image.hpp>

namespace pluck {

enum class DynamicRange {
    low,   ///< Values are clamped to [0, 1], as a display shows them.
    high,  ///< A pixel's error is its largest over the exposures that the reference spans.
};

/// Each pixel's error, from 0 to 1, in one channel, seen at 67 pixels a degree. Transparent images
/// are laid over black, and a NaN is black. Uses all threads. Throws as `compare_images`.
Image flip_map(const Image& image, const Image& reference, DynamicRange range);

/// The mean of `flip_map`.
double mean_flip(const Image& image, const Image& reference, DynamicRange range);

}  // namespace pluck
