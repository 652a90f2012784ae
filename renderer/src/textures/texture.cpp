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

    /// Two texels, and how far the point is from the first to the second.
    struct Taps {
        std::size_t first, second;
        float fraction;
    };

    Taps taps(float t, bool nearest) const {
        if (nearest) {
            const std::size_t only = std::min(static_cast<int>(position(t)), size - 1);
            return {only, only, 0};
        }
        const float x = position(t) + 0.5f;  // texel centres now lie at whole numbers
        const int second = static_cast<int>(x);
        return {texel(second - 1), texel(second), x - static_cast<float>(second)};
    }
};

/// The four texels around a point, which are all the same one for a `nearest` texture.
class TexelPoint {
public:
    TexelPoint(const Texture& texture, Uv uv) {
        const Axis columns{texture.image->width, texture.wrap_u},
            rows{texture.image->height, texture.wrap_v};
        uv = texture.transform(uv);
        x_ = columns.taps(uv.u, texture.nearest);
        y_ = rows.taps(uv.v, texture.nearest);
        y_.first *= columns.size;
        y_.second *= columns.size;
    }

    /// `read(index)` gives a texel's number or vector.
    template <class Read>
    auto filter(const Read& read) const {
        const auto mix = [](auto a, auto b, float t) { return a + (b - a) * t; };
        const auto across = [&](std::size_t row) {
            return mix(read(row + x_.first), read(row + x_.second), x_.fraction);
        };
        return mix(across(y_.first), across(y_.second), y_.fraction);
    }

private:
    Axis::Taps x_, y_;
};

/// Calls `use(codes, decode)` with the grid's values, and the function that makes one linear.
template <class Use>
auto with_codes(const TexelGrid& grid, bool alpha, const Use& use) {
    const auto* bytes = static_cast<const std::uint8_t*>(grid.texels);
    const auto* words = static_cast<const std::uint16_t*>(grid.texels);
    const auto by_table = [](const float* table) {
        return [table](int code) { return table[code]; };
    };
    if (grid.format == TexelFormat::floats)
        return use(static_cast<const float*>(grid.texels), [](float value) { return value; });
    if (grid.format == TexelFormat::srgb8 && !alpha) return use(bytes, by_table(srgb8_table()));
    if (grid.format == TexelFormat::srgb16 && !alpha) return use(words, by_table(srgb16_table()));
    if (texel_size(grid.format) == 4) return use(bytes, [](float code) { return code / 0xFF; });
    return use(words, [](float code) { return code / 0xFFFF; });
}

[[gnu::flatten]] Vec3f filter_rgb(const Texture& texture, Uv uv, bool color) {
    const TexelPoint point(texture, uv);
    return with_codes(texel_grid(texture, color), false,
                      [&](const auto* codes, const auto& decode) {
                          return point.filter([&](std::size_t i) {
                              return Vec3f{decode(codes[4 * i]), decode(codes[4 * i + 1]),
                                           decode(codes[4 * i + 2])};
                          });
                      });
}

[[gnu::flatten]] float filter_channel(const Texture& texture, Uv uv, int channel) {
    const TexelPoint point(texture, uv);
    return with_codes(
        texel_grid(texture, false), channel == 3, [&](const auto* codes, const auto& decode) {
            return point.filter([&](std::size_t i) { return decode(codes[4 * i + channel]); });
        });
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
