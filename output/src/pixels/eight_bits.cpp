#include "pixels/eight_bits.hpp"

#include <array>

#include "color/srgb_bytes.hpp"

namespace pluck::output {

float linear_of_code(std::uint8_t code) {
    static const auto table = [] {
        std::array<float, 256> values{};
        for (int i = 0; i < 256; ++i) values[i] = srgb_to_linear(static_cast<float>(i) / 255);
        return values;
    }();
    return table[code];
}

std::uint8_t code_at(const Image& image, int x, int y, int channel) {
    const float alpha = image.alpha(x, y);
    if (channel == 3) return to_byte(alpha);
    return alpha > 0 ? SrgbEncoder::get()(image.at(x, y, channel) / alpha) : 0;
}

bool is_eight_bit(const Image& image) {
    for (int y = 0; y < image.height(); ++y) {
        for (int x = 0; x < image.width(); ++x) {
            for (int channel = 0; channel < image.channels(); ++channel) {
                const std::uint8_t code = code_at(image, x, y, channel);
                const float restored = channel == 3 ? static_cast<float>(code) / 255
                                                    : linear_of_code(code) * image.alpha(x, y);
                if (restored != image.at(x, y, channel)) return false;
            }
        }
    }
    return true;
}

}  // namespace pluck::output
