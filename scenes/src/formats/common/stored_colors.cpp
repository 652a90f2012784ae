#include "formats/common/stored_colors.hpp"

#include <algorithm>
#include <iterator>

namespace pluck::scenes {
namespace {

/// A stray 1.2 is an overshoot, and no sign of the next range.
double white_above(float largest, double least_white) {
    if (least_white <= 1 && largest < 2) return 1;
    return least_white <= 255 && largest < 510 ? 255 : 65535;
}

}  // namespace

double decode_colors(RawMesh& raw, double least_white) {
    float largest = 0, largest_alpha = 0;
    for (const Rgb color : raw.colors.values) largest = std::max(largest, max_component(color));
    for (const float alpha : raw.alphas) largest_alpha = std::max(largest_alpha, alpha);
    const double white = white_above(largest, least_white);
    for (Rgb& color : raw.colors.values) color = color_from_srgb(color.r, color.g, color.b, white);

    const auto opaque = static_cast<float>(white_above(largest_alpha, white));
    for (float& alpha : raw.alphas) alpha = alpha >= 0 ? std::min(alpha / opaque, 1.0f) : 1;
    // Programs that have no use for alpha fill it with zeros.
    if (largest_alpha == 0 || std::ranges::count(raw.alphas, 1) == std::ssize(raw.alphas)) {
        discard(raw.alphas);
    }
    return white;
}

}  // namespace pluck::scenes
