#include <pluck/internal/display_image.hpp>

#include <algorithm>
#include <utility>

#include <pluck/output/color.hpp>

namespace pluck {

Image display_image(Image image, Layer layer, const ToneOptions& tone) {
    if (layer == Layer::color) return tone_map(std::move(image), tone);
    if (layer == Layer::albedo) return image;
    const float deepest = std::max(std::ranges::max(image.values()), 1e-30f);
    for (float& value : image.values()) {
        value = srgb_to_linear(layer == Layer::normal ? (value + 1) / 2 : value / deepest);
    }
    return image;
}

}  // namespace pluck
