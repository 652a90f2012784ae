// Recognising the pixels of an eight-bit file once they are linear floats.
#pragma once

#include <cstdint>

#include <pluck/output/image.hpp>

namespace pluck::output {

/// The linear value of an sRGB code.
float linear_of_code(std::uint8_t code);

/// What an eight-bit file holds for this value: sRGB not multiplied by alpha, or alpha itself.
std::uint8_t code_at(const Image& image, int x, int y, int channel);

/// Whether `code_at` loses nothing.
bool is_eight_bit(const Image& image);

}  // namespace pluck::output
