// From what a file stores to the four channels of a texture.
#include <algorithm>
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

template <class Code>
void convert_to_srgb(std::vector<Code>& rgba, int width, int height, const ColorSpace& space) {
    const TransferTables linear(space, Raster<Code>::white);
    const auto encode = [&srgb_byte = SrgbEncoder::get()](float value) {
        if (sizeof(Code) == 1) return Code{srgb_byte(value)};
        return static_cast<Code>(std::lrint(linear_to_srgb(saturate(value)) * Raster<Code>::white));
    };
    for_each_row(width, height, [&](int y) {
        Code* pixel = &rgba[std::size_t{4} * width * y];
        for (int x = 0; x < width; ++x, pixel += 4) {
            Rgb color{linear(pixel[0], 0), linear(pixel[1], 1), linear(pixel[2], 2)};
            if (space.matrix) color = (*space.matrix)(color);
            pixel[0] = encode(color.r);
            pixel[1] = encode(color.g);
            pixel[2] = encode(color.b);
        }
    });
}

template <class Code>
ByteImage texture_of(const Raster<Code>& raster, const ColorSpace& space, TextureUse use) {
    std::vector<Code> rgba = four_channels(raster);
    if (use == TextureUse::color && !space.is_srgb()) {
        convert_to_srgb(rgba, raster.width, raster.height, space);
    }
    ByteImage texture{raster.width, raster.height, {}, raster.has_alpha};
    if constexpr (std::is_same_v<Code, std::uint8_t>) {
        texture.rgba = std::move(rgba);
    } else {
        texture.rgba.resize(rgba.size());
        std::ranges::transform(rgba, texture.rgba.begin(),
                               [](Code code) { return static_cast<std::uint8_t>(code >> 8); });
        texture.rgba16 = std::move(rgba);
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
        const auto put = [&](float value, bool as_srgb) {
            texture.rgba_float[i] = finite_texel(value);
            texture.rgba[i++] = as_srgb ? srgb_byte(value) : to_byte(value);
        };
        for (int x = 0; x < width; ++x) {
            const float alpha = image.alpha(x, y);
            Rgb color = image.rgb(x, y);
            if (is_color && alpha > 0) color = color / alpha;
            if (is_color && space.matrix && image.channels() > 1) color = (*space.matrix)(color);
            for (const float value : {color.r, color.g, color.b}) put(value, is_color);
            put(alpha, false);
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
