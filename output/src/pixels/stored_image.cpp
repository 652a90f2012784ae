#include "pixels/stored_image.hpp"

#include <algorithm>
#include <utility>

#include "pixels/parallel.hpp"

namespace pluck::output {
namespace {

template <class Code>
Image to_linear(const Raster<Code>& raster, const ColorSpace& space) {
    const TransferTables linear(space, raster.white);
    Image image(raster.width, raster.height, raster.has_alpha ? 4 : raster.channels < 3 ? 1 : 3);
    const int colors = std::min(image.channels(), 3);
    for_each_row(raster.width, raster.height, [&](int y) {
        float* out = &image.at(0, y);
        for (const Code* pixel = raster.row(y); pixel != raster.row(y + 1);
             pixel += raster.channels) {
            const float alpha =
                raster.has_alpha ? pixel[raster.channels - 1] / float{Raster<Code>::white} : 1;
            for (int channel = 0; channel < colors; ++channel) {
                *out++ = linear(pixel[raster.channels < 3 ? 0 : channel], channel) * alpha;
            }
            if (raster.has_alpha) *out++ = alpha;
        }
    });
    return image;
}

Image to_linear(Image& floats, const ColorSpace&) {
    return std::move(floats);
}

}  // namespace

TransferTables::TransferTables(const ColorSpace& space, int white) {
    linear_.reserve(3 * (white + 1));
    for (int code = 0; code <= white; ++code) {
        const float value = static_cast<float>(code) / static_cast<float>(white);
        if (!space.transfer) {
            linear_.insert(linear_.end(), 3, srgb_to_linear(value));
            continue;
        }
        for (int channel = 0; channel < 3; ++channel)
            linear_.push_back(space.transfer(value, channel));
    }
}

Image to_picture(StoredImage stored) {
    Image image =
        std::visit([&](auto& pixels) { return to_linear(pixels, stored.color); }, stored.pixels);
    if (stored.color.matrix && image.channels() > 1) {
        const ColorMatrix& matrix = *stored.color.matrix;
        for_each_row(image.width(), image.height(), [&](int y) {
            for (int x = 0; x < image.width(); ++x) image.set_rgb(x, y, matrix(image.rgb(x, y)));
        });
    }
    return reoriented(std::move(image), stored.orientation);
}

Image reoriented(Image image, Orientation orientation) {
    if (!orientation.transpose && !orientation.mirror_x && !orientation.mirror_y) return image;
    const int width = orientation.transpose ? image.height() : image.width();
    const int height = orientation.transpose ? image.width() : image.height();
    Image upright(width, height, image.channels());
    for_each_row(width, height, [&](int y) {
        for (int x = 0; x < width; ++x) {
            int column = orientation.mirror_x ? width - 1 - x : x;
            int row = orientation.mirror_y ? height - 1 - y : y;
            if (orientation.transpose) std::swap(column, row);
            std::copy_n(&image.at(column, row), image.channels(), &upright.at(x, y));
        }
    });
    return upright;
}

void unpremultiply(Raster8& raster) {
    const std::span<std::uint8_t> codes = raster.all();
    for (std::size_t i = 0; i < codes.size(); i += 4) {
        const int alpha = codes[i + 3];
        if (alpha == 0) continue;
        for (std::uint8_t& code : codes.subspan(i, 3)) {
            code = static_cast<std::uint8_t>(std::min((code * 255 + alpha / 2) / alpha, 255));
        }
    }
}

}  // namespace pluck::output
