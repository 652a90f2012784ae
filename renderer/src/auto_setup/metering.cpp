#include "auto_setup/metering.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include <pluck/internal/exposure.hpp>

namespace pluck::renderer {

float exposure_for(const Brightness& picture) {
    // The key is a well-lit surface. Only a few lamps and windows lie above the highlights.
    constexpr float key_target = 0.45f, highlight_target = 0.8f;
    constexpr float bright_key = 0.7f, burnt_highlight = 1.2f, dark_highlight = 0.1f;
    const float key = picture.quantile(0.75f);
    // A black object before a lit background is meant to be black.
    const float highlight = std::max(picture.quantile(0.9f), 4 * picture.background);
    double gain = 1;
    if (key > bright_key && picture.quantile(0.9f) > burnt_highlight) {
        gain = double{key_target} / key;
    } else if (highlight > 0 && highlight < dark_highlight) {
        gain = 1 / std::max(double{key} / key_target, double{highlight} / highlight_target);
    }
    constexpr double most_stops = 100;
    return static_cast<float>(
        std::clamp(std::round(2 * std::log2(gain)) / 2, -most_stops, most_stops));
}

float studio_gain(const Brightness& picture) {
    constexpr float glaring = 2.5f;
    if (picture.quantile(0.9f) > glaring) return picture.quantile(0.9f);
    constexpr float target = 0.55f, least_gain = 0.6f, most_gain = 3;
    const float key = picture.quantile(0.75f), highlight = picture.quantile(0.95f);
    if (key > target) return std::max(target / key, least_gain);
    return target / std::clamp(highlight, target / most_gain, target);
}

bool is_left_dark(const Brightness& picture, bool lamps) {
    constexpr float most_contrast = 50, faintest_white = 0.25f;
    const float white = std::max(picture.quantile(0.9f), lamps ? 0 : faintest_white);
    if (picture.quantile(0.5f) * most_contrast <= white) return true;
    // A screen or a shade may fill the view, and leave its frame and stand black.
    const std::vector<float>& rest = picture.reflectors;
    const std::size_t all = picture.surfaces.size();
    if (20 * rest.size() <= all) return false;
    // Where they are the lesser part, a dim outline beside the glow is not enough to show them.
    const float contrast = 2 * rest.size() < all ? 8 : most_contrast;
    return rest[rest.size() / 2] * contrast <= white;
}

}  // namespace pluck::renderer

namespace pluck {

float meter_exposure(const Image& radiance) {
    renderer::Brightness picture;
    for (int y = 0; y < radiance.height(); ++y) {
        for (int x = 0; x < radiance.width(); ++x) {
            // Without alpha, black is all that tells the background from a surface.
            const float value = max_component(radiance.rgb(x, y)) / radiance.alpha(x, y);
            if (value > 0 && std::isfinite(value)) picture.surfaces.push_back(value);
        }
    }
    std::ranges::sort(picture.surfaces);
    return renderer::exposure_for(picture);
}

ExposureFault find_exposure_fault(const Image& shown) {
    // In an 8-bit file these are 25 and 250.
    constexpr float black = 0.01f, white = 0.955f;
    double covered = 0, dark = 0, burnt = 0;
    for (int y = 0; y < shown.height(); ++y) {
        for (int x = 0; x < shown.width(); ++x) {
            const float alpha = shown.alpha(x, y);
            const Rgb color = shown.rgb(x, y);
            covered += alpha;
            if (max_component(color) < black * alpha) dark += alpha;
            if (luminance(color) > white * alpha) burnt += alpha;
        }
    }
    if (dark >= 0.99 * covered) return ExposureFault::black;
    return burnt >= 0.98 * covered ? ExposureFault::white : ExposureFault::none;
}

}  // namespace pluck
