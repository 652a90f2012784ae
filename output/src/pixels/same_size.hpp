// What every comparison of two images asks of them.
#pragma once

#include <pluck/output/image.hpp>

namespace pluck::output {

/// Throws InputError, naming both sizes, if the images differ in width or height.
void check_same_size(const Image& image, const Image& reference);

}  // namespace pluck::output
