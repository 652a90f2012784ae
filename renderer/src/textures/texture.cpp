#include "textures/texture.hpp"

#include <algorithm>
#include <cmath>

namespace pluck::renderer {
namespace {

/// Rounds down without the library call that `std::floor` is on baseline x86-64.
int floor_to_int(float x) {
    const int whole = static_cast<int>(x);
    return whole - (x < static_cast<float>(whole));
}

/// One axis of a texture. Texel i spans the positions from i to i + 1.
struct Axis {
    int size;
    Wrap wrap;

    /// From 0 to `size`.
    float position(float t) const {
        if (!(std::abs(t) < 0x1p24f)) t = 0;
        if (wrap == Wrap::repeat) t -= static_cast<float>(floor_to_int(t));
        if (wrap == Wrap::mirror)
            t = std::abs(t - 2 * static_cast<float>(floor_to_int(t / 2 + 0.5f)));
        if (wrap == Wrap::clamp) t = std::clamp(t, 0.f, 1.f);
        return t * static_cast<float>(size);
    }

    /// The texel that stands for an index, which may be one beyond either edge.
    std::size_t texel(int index) const {
        const int before_start = wrap == Wrap::repeat ? size - 1 : 0;
        return index < 0 ? before_start : index < size ? index : size - 1 - before_start;
    }
};

/// Filters bilinearly, or not at all. `decode(index)` gives a texel's number or vector.
template <class Decode>
auto filter_texels(const Texture& texture, Uv uv, const Decode& decode) {
    const Axis columns{texture.image->width, texture.wrap_u},
        rows{texture.image->height, texture.wrap_v};
    const auto texel = [&](int x, int y) {
        return decode(rows.texel(y) * columns.size + columns.texel(x));
    };
    uv = texture.transform(uv);
    float x = columns.position(uv.u), y = rows.position(uv.v);
    if (texture.nearest) {
        return texel(std::min(static_cast<int>(x), columns.size - 1),
                     std::min(static_cast<int>(y), rows.size - 1));
    }
    // Texel centres now lie at whole numbers.
    x += 0.5f;
    y += 0.5f;
    const int right = static_cast<int>(x), below = static_cast<int>(y);
    const auto mix = [](auto a, auto b, float t) { return a + (b - a) * t; };
    const auto across = [&](int row) {
        return mix(texel(right - 1, row), texel(right, row), x - static_cast<float>(right));
    };
    return mix(across(below - 1), across(below), y - static_cast<float>(below));
}

float linear_channel(const TexelGrid& grid, std::size_t texel, int channel) {
    const std::size_t i = 4 * texel + channel;
    if (grid.format == TexelFormat::floats) return static_cast<const float*>(grid.texels)[i];
    if (grid.format == TexelFormat::linear8 || grid.format == TexelFormat::srgb8) {
        const std::uint8_t code = static_cast<const std::uint8_t*>(grid.texels)[i];
        return grid.format == TexelFormat::srgb8 && channel < 3 ? srgb8_table()[code]
                                                                : code / 255.f;
    }
    const std::uint16_t code = static_cast<const std::uint16_t*>(grid.texels)[i];
    return grid.format == TexelFormat::srgb16 && channel < 3 ? srgb16_table()[code]
                                                             : code / 65535.f;
}

Vec3f filter_rgb(const Texture& texture, Uv uv, bool color) {
    const TexelGrid grid = texel_grid(texture, color);
    return filter_texels(texture, uv, [&](std::size_t i) {
        return Vec3f{linear_channel(grid, i, 0), linear_channel(grid, i, 1),
                     linear_channel(grid, i, 2)};
    });
}

float filter_channel(const Texture& texture, Uv uv, int channel) {
    const TexelGrid grid = texel_grid(texture, false);
    return filter_texels(texture, uv,
                         [&](std::size_t i) { return linear_channel(grid, i, channel); });
}

}  // namespace

Rgba texel_at(const Texture& texture, Uv uv, bool color) {
    const Vec3f rgb = filter_rgb(texture, uv, color);
    return {rgb.x, rgb.y, rgb.z, filter_channel(texture, uv, 3)};
}

Vec3f color_at(const Texture& texture, Uv uv) {
    return min(emission_at(texture, uv), {1, 1, 1});
}

Vec3f emission_at(const Texture& texture, Uv uv) {
    return texture ? max(filter_rgb(texture, uv, true), {}) : Vec3f{1, 1, 1};
}

float value_at(const Texture& texture, Uv uv) {
    if (!texture) return 1;
    return std::clamp(texture.luminance
                          ? channel_value(texel_at(texture, uv, false), luminance_channel)
                          : filter_channel(texture, uv, texture.channel),
                      0.f, 1.f);
}

}  // namespace pluck::renderer
