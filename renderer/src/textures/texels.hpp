// How texels are stored, and what they are once linear.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include <pluck/scenes/texture.hpp>

namespace pluck::renderer {

/// Linear red, green, blue and alpha.
using Rgba = std::array<float, 4>;

/// Four values a texel. Alpha is linear in all of them.
enum class TexelFormat { linear8, srgb8, linear16, srgb16, floats };

/// In bytes.
inline std::size_t texel_size(TexelFormat format) {
    constexpr std::array<std::uint8_t, 5> sizes{4, 4, 8, 8, 16};
    return sizes[static_cast<std::size_t>(format)];
}

/// An image, or one of its mip levels. It does not own its texels.
struct TexelGrid {
    const void* texels;
    int width, height;
    TexelFormat format;
};

/// The finest form that the texture's image has. `color` says whether it is used as a colour.
TexelGrid texel_grid(const Texture& texture, bool color);

/// The linear value of each sRGB code.
const float* srgb8_table();
const float* srgb16_table();

/// Stands for the luminance where a channel is expected.
inline constexpr std::uint8_t luminance_channel = 4;

inline std::uint8_t channel_of(const Texture& texture) {
    return texture.luminance ? luminance_channel : texture.channel;
}

inline float channel_value(const Rgba& texel, std::uint32_t channel) {
    return channel == luminance_channel ? luminance({texel[0], texel[1], texel[2]})
                                        : texel[channel];
}

}  // namespace pluck::renderer
