// An image between its file and its use: the numbers as stored, and what the file says of them.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <limits>
#include <memory>
#include <new>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include <pluck/output/image_file.hpp>

#include "color/color_space.hpp"

namespace pluck::output {

/// Memory from a C library, or memory left untouched, which costs nothing until it is filled.
template <class T>
using Buffer = std::unique_ptr<T[], void (*)(void*)>;

template <class T>
Buffer<T> untouched_buffer(std::size_t count) {
    Buffer<T> buffer(static_cast<T*>(std::malloc(count * sizeof(T))), std::free);
    if (!buffer) throw std::bad_alloc();
    return buffer;
}

/// Integer pixels in rows from the top. Colour is not multiplied by alpha.
template <class Code>
struct Raster {
    static constexpr int white = std::numeric_limits<Code>::max();

    int width = 0, height = 0;
    /// Grey, grey and alpha, RGB, or RGBA.
    int channels = 0;
    /// If not, a second or fourth channel is padding.
    bool has_alpha = false;
    Buffer<Code> codes{nullptr, std::free};

    /// The codes are for the caller to set.
    static Raster allocate(int columns, int rows, int count, bool alpha) {
        return {columns, rows, count, alpha,
                untouched_buffer<Code>(static_cast<std::size_t>(columns) * rows * count)};
    }

    Code* row(int y) const { return codes.get() + static_cast<std::size_t>(y) * width * channels; }
    std::span<Code> all() const { return {row(0), row(height)}; }
};

using Raster8 = Raster<std::uint8_t>;
using Raster16 = Raster<std::uint16_t>;
using StoredPixels = std::variant<Raster8, Raster16, Image>;

/// How stored rows and columns make the upright picture: transposed first, then mirrored.
struct Orientation {
    bool transpose = false, mirror_x = false, mirror_y = false;
};

struct StoredImage {
    StoredPixels pixels;
    ColorSpace color;
    /// From Exif, which pictures follow and textures do not.
    Orientation orientation;
    /// For a person: what was assumed, besides `color.assumption`.
    std::vector<std::string> assumptions;
    /// Photographs bring their camera's profile into models whose makers never saw it applied.
    bool color_is_for_pictures = false;
};

/// Upright, and in linear sRGB.
Image to_picture(StoredImage stored);

ByteImage to_texture(const StoredImage& stored, TextureUse use);

Image reoriented(Image image, Orientation orientation);

/// Divides the colours of RGBA pixels by their alpha.
void unpremultiply(Raster8& raster);

/// Each code's linear value, for red, green and blue.
class TransferTables {
public:
    TransferTables(const ColorSpace& space, int white);

    float operator()(int code, int channel) const { return linear_[3 * code + channel]; }

private:
    std::vector<float> linear_;
};

}  // namespace pluck::output
