// Pixels whose channels are fields of bits in one integer, as in BMP and TGA.
#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include "pixels/stored_image.hpp"

namespace pluck::output {

/// The bits of red, green, blue and alpha. A channel with none is at its maximum.
using ChannelMasks = std::array<std::uint32_t, 4>;

inline constexpr ChannelMasks bgr_555{0x7C00, 0x3E0, 0x1F, 0}, bgr_888{0xFF0000, 0xFF00, 0xFF, 0},
    bgra_8888{0xFF0000, 0xFF00, 0xFF, 0xFF000000};

/// Sets four codes, each scaled to the full range.
template <class Code>
void unpack_pixel(std::uint32_t pixel, const ChannelMasks& masks, Code* rgba) {
    constexpr std::uint64_t white = Raster<Code>::white;
    for (const std::uint32_t mask : masks) {
        const int shift = mask == 0 ? 0 : std::countr_zero(mask);
        const std::uint64_t most = mask >> shift, value = (pixel & mask) >> shift;
        *rgba++ = static_cast<Code>(most == white ? value
                                    : most == 0   ? white
                                                  : (value * white + most / 2) / most);
    }
}

/// Whether every RGBA pixel has the first one's alpha.
template <class Code>
bool has_uniform_alpha(const Raster<Code>& raster) {
    const std::span<Code> codes = raster.all();
    for (std::size_t i = 3; i < codes.size(); i += 4) {
        if (codes[i] != codes[3]) return false;
    }
    return true;
}

/// Many writers leave zeros where alpha would be, and nobody means a wholly invisible picture.
template <class Code>
void drop_empty_alpha(Raster<Code>& raster) {
    if (raster.has_alpha && raster.codes[3] == 0 && has_uniform_alpha(raster))
        raster.has_alpha = false;
}

}  // namespace pluck::output
