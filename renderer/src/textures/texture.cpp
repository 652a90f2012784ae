#include "textures/texture.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "simd/prefetch.hpp"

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

/// A point among the texels of a texture.
class TexelPoint {
public:
    TexelPoint(const Texture& texture, Uv uv)
        : bytes_(texture.image->rgba.data()),
          columns_{texture.image->width, texture.wrap_u},
          rows_{texture.image->height, texture.wrap_v},
          x_(columns_.position(texture.transform(uv).u)),
          y_(rows_.position(texture.transform(uv).v)) {}

    /// Filters bilinearly, or not at all. `decode` makes a number or a vector of a texel's bytes.
    template <class Decode>
    auto filter(bool nearest, const Decode& decode) const {
        if (nearest) return decode(texel(column(), row()));
        const float x = x_ + 0.5f, y = y_ + 0.5f;  // texel centres now lie at whole numbers
        const int right = static_cast<int>(x), below = static_cast<int>(y);
        const auto across = [&](int line) {
            return mix(decode(texel(right - 1, line)), decode(texel(right, line)),
                       x - static_cast<float>(right));
        };
        return mix(across(below - 1), across(below), y - static_cast<float>(below));
    }

    /// The central difference of the filtered values half a texel to either side, along each axis.
    /// All four lie within the nine nearest texels.
    Uv gradient(int channel) const {
        const int x = column(), y = row();
        const float fx = x_ - static_cast<float>(x), fy = y_ - static_cast<float>(y);
        const auto at = [&](int dx, int dy) {
            return static_cast<float>(texel(x + dx, y + dy)[channel]);
        };
        const Vec3f top{at(-1, -1), at(0, -1), at(1, -1)}, middle{at(-1, 0), at(0, 0), at(1, 0)},
            bottom{at(-1, 1), at(0, 1), at(1, 1)};
        const auto along_rows = [&](Vec3f w) {
            return Vec3f{dot(top, w), dot(middle, w), dot(bottom, w)};
        };
        return {dot(along_rows(derivative_weights(fx)), filter_weights(fy)),
                dot(along_rows(filter_weights(fx)), derivative_weights(fy))};
    }

    void prefetch_rows() const {
        for (int dy = -1; dy <= 1; ++dy) prefetch(texel(column(), row() + dy));
    }

private:
    template <class Value>
    static Value mix(Value a, Value b, float t) {
        return a + (b - a) * t;
    }

    /// Of a texel and its two neighbours, for a point `t` of the way across it.
    static Vec3f filter_weights(float t) {
        const float off = t - 0.5f, far = std::abs(off);
        return {(far - off) / 2, 1 - far, (far + off) / 2};
    }
    static Vec3f derivative_weights(float t) { return {t - 1, 1 - 2 * t, t}; }

    int column() const { return std::min(static_cast<int>(x_), columns_.size - 1); }
    int row() const { return std::min(static_cast<int>(y_), rows_.size - 1); }

    const std::uint8_t* texel(int x, int y) const {
        return bytes_ + 4 * (rows_.texel(y) * columns_.size + columns_.texel(x));
    }

    const std::uint8_t* bytes_;
    Axis columns_, rows_;
    float x_, y_;
};

}  // namespace

[[gnu::flatten]] Vec3f color_at(const Texture& texture, Uv uv) {
    if (!texture) return {1, 1, 1};
    const std::array<float, 256>& linear = srgb_table();
    return TexelPoint(texture, uv).filter(texture.nearest, [&](const std::uint8_t* texel) {
        return Vec3f{linear[texel[0]], linear[texel[1]], linear[texel[2]]};
    });
}

[[gnu::flatten]] float value_at(const Texture& texture, Uv uv) {
    if (!texture) return 1;
    const auto decode = [&](const std::uint8_t* texel) {
        return static_cast<float>(texel[texture.channel]);
    };
    return TexelPoint(texture, uv).filter(texture.nearest, decode) / 255;
}

[[gnu::flatten]] Vec3f normal_at(const Texture& texture, Uv uv) {
    const auto decode = [](const std::uint8_t* texel) {
        return Vec3f(Vec3<int>{texel[0], texel[1], texel[2]});
    };
    return TexelPoint(texture, uv).filter(texture.nearest, decode) * (2.f / 255) - Vec3f{1, 1, 1};
}

[[gnu::flatten]] Uv gradient_at(const Texture& texture, Uv uv) {
    const Uv gradient = TexelPoint(texture, uv).gradient(texture.channel);
    return {gradient.u * (1.f / 255), gradient.v * (1.f / 255)};
}

[[gnu::flatten]] void prefetch_texels(const Texture& texture, Uv uv) {
    TexelPoint(texture, uv).prefetch_rows();
}

}  // namespace pluck::renderer
