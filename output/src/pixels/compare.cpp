#include <pluck/output/compare.hpp>

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <limits>

#include <pluck/error.hpp>

#include "pixels/largest_errors.hpp"
#include "pixels/same_size.hpp"

namespace pluck {
namespace {

struct PixelError {
    double squared = 0, relative = 0, largest = 0;
};

std::array<double, 4> rgba_at(const Image& image, int x, int y) {
    const Rgb color = image.rgb(x, y);
    return {color.r, color.g, color.b, image.alpha(x, y)};
}

PixelError pixel_error(const Image& image, const Image& reference, int x, int y) {
    constexpr double infinite = std::numeric_limits<double>::infinity();
    const auto a = rgba_at(image, x, y), b = rgba_at(reference, x, y);
    PixelError sum;
    for (std::size_t channel = 0; channel < a.size(); ++channel) {
        if (a[channel] == b[channel]) continue;
        const double error = std::abs(a[channel] - b[channel]);
        if (!std::isfinite(error)) return {infinite, infinite, infinite};
        sum.squared += error * error;
        sum.relative += error * error / (b[channel] * b[channel] + 0.01);
        sum.largest = std::max(sum.largest, error);
    }
    return sum;
}

template <class Visit>
void for_each_error(const Image& image, const Image& reference, Visit visit) {
    output::check_same_size(image, reference);
    for (int y = 0; y < image.height(); ++y) {
        for (int x = 0; x < image.width(); ++x) visit(x, y, pixel_error(image, reference, x, y));
    }
}

}  // namespace

void output::check_same_size(const Image& image, const Image& reference) {
    if (image.width() == reference.width() && image.height() == reference.height()) return;
    throw InputError(fmt::format("the images differ in size: {}x{} and {}x{}", image.width(),
                                 image.height(), reference.width(), reference.height()));
}

Image output::largest_errors(const Image& image, const Image& reference) {
    Image errors(image.width(), image.height(), 1);
    for_each_error(image, reference, [&](int x, int y, const PixelError& error) {
        errors.at(x, y) = static_cast<float>(error.largest);
    });
    return errors;
}

ImageDifference compare_images(const Image& image, const Image& reference, double tolerance) {
    ImageDifference found;
    double squared = 0, relative = 0;
    for_each_error(image, reference, [&](int x, int y, const PixelError& error) {
        squared += error.squared;
        relative += error.relative;
        found.differing_pixels += error.largest > tolerance;
        if (error.largest > found.max_error) {
            found.max_error = error.largest;
            found.max_error_x = x;
            found.max_error_y = y;
        }
    });
    const double pixels = std::max(1, image.width() * image.height());
    const double values = pixels * std::max({3, image.channels(), reference.channels()});
    found.rmse = std::sqrt(squared / values);
    found.psnr = 20 * std::log10(1 / found.rmse);
    found.relative_mse = relative / values;
    found.differing_share = found.differing_pixels / pixels;
    return found;
}

Image difference_map(const Image& image, const Image& reference, double full_scale) {
    if (full_scale <= 0) {
        full_scale = std::numeric_limits<double>::min();
        for_each_error(image, reference, [&](int, int, const PixelError& error) {
            if (std::isfinite(error.largest)) full_scale = std::max(full_scale, error.largest);
        });
    }
    Image map(image.width(), image.height());
    for_each_error(image, reference, [&](int x, int y, const PixelError& error) {
        map.set_rgb(x, y,
                    heat_color(static_cast<float>(std::min(error.largest / full_scale, 1.0))));
    });
    return map;
}

}  // namespace pluck
