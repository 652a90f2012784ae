#include <pluck/output/color.hpp>

#include <array>
#include <cmath>

namespace pluck {

float srgb_to_linear(float encoded) {
    if (encoded <= 0.04045f) return encoded / 12.92f;
    return static_cast<float>(std::pow((encoded + 0.055) / 1.055, 2.4));
}

float linear_to_srgb(float linear) {
    if (linear <= 0.0031308f) return linear * 12.92f;
    return static_cast<float>(1.055 * std::pow(linear, 1 / 2.4f) - 0.055);
}

Rgb heat_color(float value) {
    // In sRGB, where even steps look even. The hues follow Smith and van der Walt's "inferno".
    static constexpr std::array<Rgb, 7> stops{{{0, 0, 0},
                                               {0.20f, 0.04f, 0.37f},
                                               {0.47f, 0.11f, 0.43f},
                                               {0.73f, 0.21f, 0.33f},
                                               {0.93f, 0.41f, 0.15f},
                                               {0.98f, 0.71f, 0.10f},
                                               {0.99f, 1.00f, 0.64f}}};
    constexpr int steps = stops.size() - 1;
    const float position = (value < 1 ? std::max(value, 0.0f) : 1) * steps;
    const int step = std::min(static_cast<int>(position), steps - 1);
    const Rgb mix = stops[step] + (stops[step + 1] - stops[step]) * (position - step);
    return {srgb_to_linear(mix.r), srgb_to_linear(mix.g), srgb_to_linear(mix.b)};
}

}  // namespace pluck
