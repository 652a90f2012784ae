#include <pluck/output/image.hpp>

#include <fmt/format.h>

#include <pluck/error.hpp>
#include <pluck/internal/parallel_zeros.hpp>

namespace pluck {

void check_image_size(std::int64_t width, std::int64_t height) {
    if (width < 1 || height < 1) {
        throw InputError(fmt::format("an image of {}x{} has no pixels", width, height));
    }
    if (width > max_image_side || height > max_image_side || width * height > max_image_pixels) {
        throw InputError(fmt::format(
            "an image of {}x{} is too large: the limit is {} pixels (16384x16384), and {} a side",
            width, height, max_image_pixels, max_image_side));
    }
}

Image::Image(int width, int height, int channels)
    : width_(width), height_(height), channels_(channels) {
    check_image_size(width, height);
    if (channels != 1 && channels != 3 && channels != 4) {
        throw InputError(fmt::format("an image has 1, 3 or 4 channels, not {}", channels));
    }
    values_ = parallel_zeros<float>(offset(0, height));
}

void Image::set_rgb(int x, int y, Rgb color) {
    if (channels_ == 1) {
        at(x, y) = luminance(color);
        return;
    }
    at(x, y, 0) = color.r;
    at(x, y, 1) = color.g;
    at(x, y, 2) = color.b;
}

}  // namespace pluck
