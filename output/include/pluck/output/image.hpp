// Pictures in memory.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <pluck/output/color.hpp>

namespace pluck {

/// The most pixels along one side of an image, and in all of it (16384 x 16384).
inline constexpr int max_image_side = 65536;
inline constexpr std::int64_t max_image_pixels = std::int64_t{1} << 28;

/// Throws InputError, naming the limit, unless an image of this size is allowed and not empty.
void check_image_size(std::int64_t width, std::int64_t height);

/// Linear values in rows from the top, each from the left, a pixel's channels side by side.
/// The channels are grey (1), RGB (3), or RGB multiplied by alpha and then alpha (4).
/// It owns its pixels; threads may write different pixels at once.
class Image {
public:
    /// An image with no pixels.
    Image() = default;

    /// All zeros. Throws InputError as `check_image_size`, or unless `channels` is 1, 3 or 4.
    Image(int width, int height, int channels = 3);

    int width() const { return width_; }
    int height() const { return height_; }
    int channels() const { return channels_; }
    bool empty() const { return values_.empty(); }

    std::span<float> values() { return values_; }
    std::span<const float> values() const { return values_; }

    /// One value. Here and below, the position must be within the image.
    float& at(int x, int y, int channel = 0) { return values_[offset(x, y) + channel]; }
    float at(int x, int y, int channel = 0) const { return values_[offset(x, y) + channel]; }

    /// A grey pixel gives three equal values.
    Rgb rgb(int x, int y) const {
        const float* pixel = &values_[offset(x, y)];
        return channels_ == 1 ? Rgb{*pixel, *pixel, *pixel} : Rgb{pixel[0], pixel[1], pixel[2]};
    }

    /// 1 in an image without alpha.
    float alpha(int x, int y) const { return channels_ == 4 ? at(x, y, 3) : 1; }

    /// Leaves alpha as it is. A grey pixel takes the luminance.
    void set_rgb(int x, int y, Rgb color);

    friend bool operator==(const Image&, const Image&) = default;

private:
    std::size_t offset(int x, int y) const {
        return (static_cast<std::size_t>(y) * width_ + x) * channels_;
    }

    int width_ = 0, height_ = 0, channels_ = 0;
    std::vector<float> values_;
};

/// Pixels as a file stores them, for textures: no transfer function is undone, and colour is not
/// multiplied by alpha. `rgba` is always there. At most one of the finer forms stands beside it,
/// laid out alike, and is then what is rendered: clear it if you change `rgba` alone.
struct ByteImage {
    int width = 0, height = 0;
    /// Four bytes a pixel, in rows from the top. Grey is repeated; a missing alpha is 255.
    std::vector<std::uint8_t> rgba;
    /// Whether the file has an alpha channel.
    bool has_alpha = false;
    /// Empty, or sixteen bits, in which 65535 stands for 255. Colour from a file in another
    /// colour space is converted to sRGB here, and not in `rgba`.
    std::vector<std::uint16_t> rgba16;
    /// Empty, or finite values that are linear whether they are colour or data. Emission and
    /// heights may exceed 1.
    std::vector<float> rgba_float;
};

}  // namespace pluck
