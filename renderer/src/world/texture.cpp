#include "world/texture.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace pluck::renderer {
namespace {

const std::array<float, 256>& srgb_table() {
    static const auto table = [] {
        std::array<float, 256> linear{};
        for (int i = 0; i < 256; ++i) linear[i] = srgb_to_linear(static_cast<float>(i) / 255);
        return linear;
    }();
    return table;
}

/// Rounds down without the library call that `std::floor` is on baseline x86-64.
int floor_to_int(float x) {
    const int whole = static_cast<int>(x);
    return whole - (x < static_cast<float>(whole));
}

/// The two texels on either side of a coordinate, and the weight of the second.
struct TexelPair {
    int first, second;
    float blend;
};

TexelPair texels_around(float t, int size, Wrap wrap, bool nearest) {
    if (!(std::abs(t) < 0x1p24f)) t = 0;
    if (wrap == Wrap::repeat) t -= static_cast<float>(floor_to_int(t));
    if (wrap == Wrap::mirror) t = std::abs(t - 2 * static_cast<float>(floor_to_int(t / 2 + 0.5f)));
    const float x = std::clamp(t, 0.f, 1.f) * static_cast<float>(size) - 0.5f;
    const int below = floor_to_int(x);
    const float blend = x - static_cast<float>(below);
    const int before_start = wrap == Wrap::repeat ? size - 1 : 0,
              after_end = size - 1 - before_start;
    return {below >= 0 ? below : before_start, below + 1 < size ? below + 1 : after_end,
            nearest ? static_cast<float>(blend >= 0.5f) : blend};
}

/// `decode` makes a number or a vector of a texel's four bytes. `uv` is already transformed.
template <class Decode>
auto blend_texels(const Texture& texture, Uv uv, const Decode& decode) {
    const ByteImage& image = *texture.image;
    const TexelPair x = texels_around(uv.u, image.width, texture.wrap_u, texture.nearest);
    const TexelPair y = texels_around(uv.v, image.height, texture.wrap_v, texture.nearest);
    const auto row = [&](std::size_t index) {
        const std::uint8_t* bytes = &image.rgba[4 * index * image.width];
        const auto first = decode(bytes + 4 * x.first);
        return first + (decode(bytes + 4 * x.second) - first) * x.blend;
    };
    const auto top = row(y.first);
    return top + (row(y.second) - top) * y.blend;
}

float blend_channel(const Texture& texture, Uv uv) {
    const auto decode = [&](const std::uint8_t* texel) {
        return static_cast<float>(texel[texture.channel]);
    };
    return blend_texels(texture, uv, decode) / 255;
}

}  // namespace

Vec3f color_at(const Texture& texture, Uv uv) {
    if (!texture) return {1, 1, 1};
    const std::array<float, 256>& linear = srgb_table();
    return blend_texels(texture, texture.transform(uv), [&](const std::uint8_t* texel) {
        return Vec3f{linear[texel[0]], linear[texel[1]], linear[texel[2]]};
    });
}

float value_at(const Texture& texture, Uv uv) {
    return texture ? blend_channel(texture, texture.transform(uv)) : 1;
}

Vec3f normal_at(const Texture& texture, Uv uv) {
    const Vec3f bytes = blend_texels(texture, texture.transform(uv), [](const std::uint8_t* texel) {
        return Vec3f(Vec3<int>{texel[0], texel[1], texel[2]});
    });
    return bytes * (2.f / 255) - Vec3f{1, 1, 1};
}

Uv slope_at(const Texture& texture, Uv uv) {
    const auto [u, v] = texture.transform(uv);
    const float du = 0.5f / static_cast<float>(texture.image->width);
    const float dv = 0.5f / static_cast<float>(texture.image->height);
    return {blend_channel(texture, {u + du, v}) - blend_channel(texture, {u - du, v}),
            blend_channel(texture, {u, v + dv}) - blend_channel(texture, {u, v - dv})};
}

}  // namespace pluck::renderer
