// The numbers behind `difference_map`.
#pragma once

#include <pluck/output/image.hpp>

namespace pluck::output {

/// Each pixel's largest |a - b|, in one channel. Throws as `compare_images`.
Image largest_errors(const Image& image, const Image& reference);

}  // namespace pluck::output
