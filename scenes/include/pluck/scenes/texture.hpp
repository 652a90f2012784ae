// Images laid over surfaces.
#pragma once

#include <cstdint>
#include <memory>

#include <pluck/output/color.hpp>
#include <pluck/output/image.hpp>

namespace pluck {

/// Texture coordinates. (0, 0) is the top left corner of an image and (1, 1) the bottom right.
struct Uv {
    float u = 0, v = 0;

    friend constexpr bool operator==(Uv, Uv) = default;
};

/// An affine map of texture coordinates. Default-constructed: the identity.
struct UvTransform {
    Uv u_axis{1, 0}, v_axis{0, 1}, offset;

    constexpr Uv operator()(Uv p) const {
        return {u_axis.u * p.u + v_axis.u * p.v + offset.u,
                u_axis.v * p.u + v_axis.v * p.v + offset.v};
    }

    friend constexpr bool operator==(const UvTransform&, const UvTransform&) = default;
};

/// What lies beyond the edges of a texture.
enum class Wrap { repeat, clamp, mirror };

/// An image laid over a surface. Its place in a `Material` says which channels count and whether
/// they are sRGB. Default-constructed: absent, with no effect.
struct Texture {
    /// How red, green and blue are stored. Alpha and floats are always linear.
    enum class Encoding : std::uint8_t {
        by_use,  ///< sRGB for a colour, and linear for all else.
        linear,
        srgb,
    };

    /// Shared by every texture of the same file. Null if absent; otherwise it has pixels.
    std::shared_ptr<const ByteImage> image;
    /// Applied to the shape's coordinates, before wrapping.
    UvTransform transform;
    Wrap wrap_u = Wrap::repeat, wrap_v = Wrap::repeat;
    /// Whether to take the nearest texel and not blend four.
    bool nearest = false;
    /// For a texture of one number: 0 to 3 for red, green, blue or alpha.
    std::uint8_t channel = 0;
    /// Whether that number is instead the luminance of red, green and blue, once they are linear.
    bool luminance = false;
    Encoding encoding = Encoding::by_use;
    /// 0 for the shape's `uvs`, and 1 for its `second_uvs`.
    std::uint8_t uv_set = 0;
    /// Whether smaller copies of the image stand in for it from afar. They never do for emission,
    /// opacity or the weight of a blend.
    bool mipmaps = true;

    explicit operator bool() const { return image != nullptr; }
};

/// A number or a colour that a texture may multiply: a number by one linear channel, and a colour
/// by red, green and blue in sRGB.
template <class Value>
struct Textured {
    Value value{};
    Texture texture;
};

}  // namespace pluck
