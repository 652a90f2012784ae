#include <pluck/output/flip.hpp>

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>
#include <numeric>
#include <vector>

#include "flip/tile.hpp"
#include "pixels/same_size.hpp"

namespace pluck::output::flip {
namespace {

Rgb finite_color(const Image& image, int x, int y) {
    const auto finite = [](float value) { return value > 0 ? std::min(value, 1e30f) : 0; };
    const Rgb color = image.rgb(x, y);
    return {finite(color.r), finite(color.g), finite(color.b)};
}

/// About a stop apart: from the exposure that shows the brightest pixel as light grey, to the one
/// that shows the median so.
std::vector<float> exposure_gains(const Image& reference) {
    constexpr double light_grey = 2.1188723;  // which the ACES curve takes to 0.85
    std::vector<float> levels;
    levels.reserve(static_cast<std::size_t>(reference.width()) * reference.height());
    float brightest = 0;
    for (int y = 0; y < reference.height(); ++y) {
        for (int x = 0; x < reference.width(); ++x) {
            levels.push_back(luminance(finite_color(reference, x, y)));
            if (std::isfinite(luminance(reference.rgb(x, y)))) {
                brightest = std::max(brightest, levels.back());
            }
        }
    }
    const auto middle = levels.begin() + std::ssize(levels) / 2;
    std::ranges::nth_element(levels, middle);
    // The authors' rule for a picture that is mostly black.
    const double median = std::max(*middle, std::numeric_limits<float>::epsilon());
    const double stops = std::log2(std::max(brightest / median, 1.0));
    std::vector<float> gains(std::max(2, static_cast<int>(std::ceil(stops))));
    for (std::size_t i = 0; i < gains.size(); ++i) {
        gains[i] =
            static_cast<float>(light_grey / median / std::exp2(stops * i / (gains.size() - 1)));
    }
    return gains;
}

/// Beyond the image's edge, its last pixels repeat.
void read_padded(const Image& image, int left, int top, PaddedColors& colors) {
    std::size_t i = 0;
    for (int row = 0; row < padded_height; ++row) {
        const int y = std::clamp(top + row - reach, 0, image.height() - 1);
        for (int column = 0; column < padded_width; ++column, ++i) {
            const Rgb color =
                finite_color(image, std::clamp(left + column - reach, 0, image.width() - 1), y);
            colors[0][i] = color.r;
            colors[1][i] = color.g;
            colors[2][i] = color.b;
        }
    }
}

void fill_row_of_tiles(const Image& image, const Image& reference, std::span<const float> gains,
                       int top, Image& map) {
    const auto colors = std::make_unique<std::array<PaddedColors, 2>>();
    const auto errors = std::make_unique<TilePlane>();
    auto& [ours, theirs] = *colors;
    for (int left = 0; left < map.width(); left += tile_width) {
        read_padded(image, left, top, ours);
        read_padded(reference, left, top, theirs);
        if (ours == theirs) continue;
        tile_errors(ours, theirs, gains, *errors);
        for (int y = top; y < std::min(top + tile_height, map.height()); ++y) {
            std::copy_n(&(*errors)[(y - top) * tile_width],
                        std::min(tile_width, map.width() - left), &map.at(left, y));
        }
    }
}

}  // namespace
}  // namespace pluck::output::flip

namespace pluck {

Image flip_map(const Image& image, const Image& reference, DynamicRange range) {
    namespace flip = output::flip;
    output::check_same_size(image, reference);
    if (image.empty()) return {};
    Image map(image.width(), image.height(), 1);
    if (image == reference) return map;
    const std::vector<float> gains =
        range == DynamicRange::high ? flip::exposure_gains(reference) : std::vector<float>();
    tbb::parallel_for(0, map.height(), flip::tile_height,
                      [&](int top) { flip::fill_row_of_tiles(image, reference, gains, top, map); });
    return map;
}

double mean_flip(const Image& image, const Image& reference, DynamicRange range) {
    const Image map = flip_map(image, reference, range);
    const std::span<const float> errors = map.values();
    return std::accumulate(errors.begin(), errors.end(), 0.0) /
           std::max<std::size_t>(errors.size(), 1);
}

}  // namespace pluck
