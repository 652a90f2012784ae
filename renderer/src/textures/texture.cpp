#include "textures/texture.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <type_traits>
#include <vector>

#include "simd/prefetch.hpp"

namespace pluck::renderer {
namespace {

/// The stored value that stands for 1.
template <class Code>
constexpr float texel_white = std::is_integral_v<Code> ? std::numeric_limits<Code>::max() : 1;

/// Returns a function from a stored colour value to linear light.
template <class Code>
auto color_decoder() {
    if constexpr (std::is_integral_v<Code>) {
        static const auto table = [] {
            std::vector<float> linear(std::size_t{1} << 8 * sizeof(Code));
            for (std::size_t i = 0; i < linear.size(); ++i) {
                linear[i] = srgb_to_linear(static_cast<float>(i) / texel_white<Code>);
            }
            return linear;
        }();
        return [linear = table.data()](Code code) { return linear[code]; };
    } else {
        return [](float value) { return value; };
    }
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
template <class Code>
class TexelPoint {
public:
    TexelPoint(const Texture& texture, const std::vector<Code>& codes, Uv uv)
        : codes_(codes.data()),
          columns_{texture.image->width, texture.wrap_u},
          rows_{texture.image->height, texture.wrap_v},
          x_(columns_.position(texture.transform(uv).u)),
          y_(rows_.position(texture.transform(uv).v)) {}

    /// Filters bilinearly, or not at all. `decode` makes a number or a vector of a texel's codes.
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

    const Code* texel(int x, int y) const {
        return codes_ + 4 * (rows_.texel(y) * columns_.size + columns_.texel(x));
    }

    const Code* codes_;
    Axis columns_, rows_;
    float x_, y_;
};

/// Calls `read` with the point in the finest form that the image has.
template <class Read>
auto read_texels(const Texture& texture, Uv uv, const Read& read) {
    const ByteImage& image = *texture.image;
    if (!image.rgba_float.empty()) return read(TexelPoint(texture, image.rgba_float, uv));
    if (!image.rgba16.empty()) return read(TexelPoint(texture, image.rgba16, uv));
    return read(TexelPoint(texture, image.rgba, uv));
}

/// Floats are clamped from 0 to `most`; integers cannot leave [0, 1].
Vec3f clamped_color_at(const Texture& texture, Uv uv, float most) {
    if (!texture) return {1, 1, 1};
    return read_texels(texture, uv, [&]<class Code>(const TexelPoint<Code>& point) {
        const auto linear = color_decoder<Code>();
        const Vec3f color = point.filter(texture.nearest, [&](const Code* texel) {
            return Vec3f{linear(texel[0]), linear(texel[1]), linear(texel[2])};
        });
        return std::is_integral_v<Code> ? color : min(max(color, {}), {most, most, most});
    });
}

}  // namespace

[[gnu::flatten]] Vec3f color_at(const Texture& texture, Uv uv) {
    return clamped_color_at(texture, uv, 1);
}

[[gnu::flatten]] Vec3f emission_at(const Texture& texture, Uv uv) {
    return clamped_color_at(texture, uv, std::numeric_limits<float>::max());
}

[[gnu::flatten]] float value_at(const Texture& texture, Uv uv) {
    if (!texture) return 1;
    return read_texels(texture, uv, [&]<class Code>(const TexelPoint<Code>& point) {
        const auto decode = [&](const Code* texel) {
            return static_cast<float>(texel[texture.channel]);
        };
        const float value = point.filter(texture.nearest, decode) / texel_white<Code>;
        return std::is_integral_v<Code> ? value : std::clamp(value, 0.f, 1.f);
    });
}

[[gnu::flatten]] Vec3f normal_at(const Texture& texture, Uv uv) {
    return read_texels(texture, uv, [&]<class Code>(const TexelPoint<Code>& point) {
        const auto decode = [](const Code* texel) {
            return Vec3f{static_cast<float>(texel[0]), static_cast<float>(texel[1]),
                         static_cast<float>(texel[2])};
        };
        return point.filter(texture.nearest, decode) * (2 / texel_white<Code>)-Vec3f{1, 1, 1};
    });
}

[[gnu::flatten]] Uv gradient_at(const Texture& texture, Uv uv) {
    return read_texels(texture, uv, [&]<class Code>(const TexelPoint<Code>& point) {
        const Uv gradient = point.gradient(texture.channel);
        return Uv{gradient.u * (1 / texel_white<Code>), gradient.v * (1 / texel_white<Code>)};
    });
}

[[gnu::flatten]] void prefetch_texels(const Texture& texture, Uv uv) {
    read_texels(texture, uv, [](const auto& point) { point.prefetch_rows(); });
}

}  // namespace pluck::renderer
