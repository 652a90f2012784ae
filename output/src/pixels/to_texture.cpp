// From what a file stores to the four channels of a texture. `rgba` does not depend on the use, as
// stored checkpoints hold its hash: whatever the use changes goes in the finer forms.
#include <algorithm>
#include <array>
#include <cmath>
#include <type_traits>

#include "color/srgb_bytes.hpp"
#include "pixels/parallel.hpp"
#include "pixels/stored_image.hpp"

namespace pluck::output {
namespace {

template <class Code>
std::vector<Code> four_channels(const Raster<Code>& raster) {
    if (raster.channels == 4 && raster.has_alpha) return {raster.row(0), raster.row(raster.height)};
    std::vector<Code> rgba(std::size_t{4} * raster.width * raster.height);
    for_each_row(raster.width, raster.height, [&](int y) {
        const int channels = raster.channels, step = channels < 3 ? 0 : 1;
        const bool has_alpha = raster.has_alpha;
        Code* out = &rgba[std::size_t{4} * raster.width * y];
        for (const Code* in = raster.row(y), *end = raster.row(y + 1); in != end; in += channels) {
            *out++ = in[0];
            *out++ = in[step];
            *out++ = in[2 * step];
            *out++ = has_alpha ? in[channels - 1] : Raster<Code>::white;
        }
    });
    return rgba;
}

/// In sixteen bits, since eight would band once more.
template <class Code>
std::vector<std::uint16_t> converted_to_srgb(const std::vector<Code>& rgba, int width, int height,
                                             const ColorSpace& space) {
    constexpr int white = Raster<std::uint16_t>::white;
    const TransferTables linear(space, Raster<Code>::white);
    const auto encode = [](float value) {
        return static_cast<std::uint16_t>(std::lrint(linear_to_srgb(saturate(value)) * white));
    };
    std::vector<std::uint16_t> converted(rgba.size());
    for_each_row(width, height, [&](int y) {
        const std::size_t row = std::size_t{4} * width;
        for (std::size_t i = row * y; i < row * (y + 1); i += 4) {
            Rgb color{linear(rgba[i], 0), linear(rgba[i + 1], 1), linear(rgba[i + 2], 2)};
            if (space.matrix) color = (*space.matrix)(color);
            converted[i] = encode(color.r);
            converted[i + 1] = encode(color.g);
            converted[i + 2] = encode(color.b);
            converted[i + 3] = rgba[i + 3] * (white / Raster<Code>::white);
        }
    });
    return converted;
}

template <class Code>
ByteImage texture_of(const Raster<Code>& raster, const ColorSpace& space, TextureUse use) {
    std::vector<Code> rgba = four_channels(raster);
    ByteImage texture{raster.width, raster.height, {}, raster.has_alpha};
    if (use == TextureUse::color && !space.is_srgb()) {
        texture.rgba16 = converted_to_srgb(rgba, raster.width, raster.height, space);
    }
    if constexpr (std::is_same_v<Code, std::uint8_t>) {
        texture.rgba = std::move(rgba);
    } else {
        texture.rgba.resize(rgba.size());
        std::ranges::transform(rgba, texture.rgba.begin(),
                               [](Code code) { return static_cast<std::uint8_t>(code >> 8); });
        if (texture.rgba16.empty()) texture.rgba16 = std::move(rgba);
    }
    return texture;
}

/// One bad texel must not spoil every path that meets it.
float finite_texel(float value) {
    constexpr float most = 1e12f;  // small enough to square
    return std::isnan(value) ? 0 : std::clamp(value, -most, most);
}

ByteImage texture_of(const Image& image, const ColorSpace& space, TextureUse use) {
    const int width = image.width(), height = image.height();
    const std::size_t count = std::size_t{4} * width * height;
    ByteImage texture{width, height, std::vector<std::uint8_t>(count), image.channels() == 4};
    texture.rgba_float.resize(count);
    const bool is_color = use == TextureUse::color;
    const SrgbEncoder& srgb_byte = SrgbEncoder::get();
    for_each_row(width, height, [&](int y) {
        std::size_t i = std::size_t{4} * width * y;
        for (int x = 0; x < width; ++x, i += 4) {
            const float alpha = image.alpha(x, y);
            const Rgb stored = image.rgb(x, y), straight = alpha > 0 ? stored / alpha : stored;
            Rgb fine = is_color ? straight : stored;
            if (is_color && space.matrix && image.channels() > 1) fine = (*space.matrix)(fine);
            std::ranges::transform(std::array{fine.r, fine.g, fine.b, alpha},
                                   &texture.rgba_float[i], finite_texel);
            std::ranges::copy(std::array{srgb_byte(straight.r), srgb_byte(straight.g),
                                         srgb_byte(straight.b), to_byte(alpha)},
                              &texture.rgba[i]);
        }
    });
    return texture;
}

}  // namespace

ByteImage to_texture(const StoredImage& stored, TextureUse use) {
    return std::visit([&](const auto& pixels) { return texture_of(pixels, stored.color, use); },
                      stored.pixels);
}

}  // namespace pluck::output
