#include <pluck/renderer/film.hpp>

#include <tbb/parallel_for.h>

#include <algorithm>
#include <utility>

#include <pluck/error.hpp>
#include <pluck/internal/parallel_zeros.hpp>

#include "film/channels.hpp"

namespace pluck {
namespace {

int tiles_across(int pixels) {
    return (pixels + Film::tile_size - 1) / Film::tile_size;
}

/// The pixels in all tiles before this one: whole rows of tiles, then those to its left.
std::size_t pixels_before(PixelRect tile, int film_width) {
    return static_cast<std::size_t>(tile.y) * film_width +
           static_cast<std::size_t>(tile.x) * tile.height;
}

}  // namespace

Film::Film(int width, int height, bool transparent, bool guides, bool variance)
    : width_(width),
      height_(height),
      transparent_(transparent),
      guides_(guides),
      variance_(variance) {
    check_image_size(width, height);
    samples_.resize(static_cast<std::size_t>(tiles_across(width)) * tiles_across(height));
    sums_ = parallel_zeros<double>(static_cast<std::size_t>(width) * height * channels());
}

int Film::channels() const {
    return (guides_ ? film_channel::count_with_guides : film_channel::count_without_guides) +
           (variance_ ? film_channel::count_of_variance : 0);
}

PixelRect Film::bounds(std::size_t tile) const {
    const int x = static_cast<int>(tile % tiles_across(width_)) * tile_size;
    const int y = static_cast<int>(tile / tiles_across(width_)) * tile_size;
    return {x, y, std::min(tile_size, width_ - x), std::min(tile_size, height_ - y)};
}

std::span<const double> Film::sums(std::size_t tile) const {
    const PixelRect rect = bounds(tile);
    return std::span(sums_).subspan(
        pixels_before(rect, width_) * channels(),
        static_cast<std::size_t>(rect.width) * rect.height * channels());
}

std::span<double> Film::sums(std::size_t tile) {
    const std::span<const double> view = std::as_const(*this).sums(tile);
    return std::span(sums_).subspan(view.data() - sums_.data(), view.size());
}

Image Film::image(Layer layer) const {
    if (layer != Layer::color && !guides_) {
        throw InputError("the film was made without albedo, normal and depth");
    }
    constexpr int first_channels[] = {film_channel::color, film_channel::albedo,
                                      film_channel::normal, film_channel::depth};
    const int first = first_channels[static_cast<int>(layer)];
    const bool depth = layer == Layer::depth, alpha = layer == Layer::color && transparent_;
    Image image(width_, height_, depth ? 1 : 3 + alpha);
    const int stride = channels();
    tbb::parallel_for(std::size_t{0}, tile_count(), [&](std::size_t tile) {
        const PixelRect rect = bounds(tile);
        const double* pixel = sums(tile).data();
        for (int y = rect.y; y < rect.y + rect.height; ++y) {
            for (int x = rect.x; x < rect.x + rect.width; ++x, pixel += stride) {
                // The background has no depth to average in.
                const double count = depth ? pixel[film_channel::coverage] : samples(tile);
                for (int c = 0; c < image.channels() && count > 0; ++c) {
                    image.at(x, y, c) = static_cast<float>(pixel[first + c] / count);
                }
            }
        }
    });
    return image;
}

}  // namespace pluck
