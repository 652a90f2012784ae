#include <pluck/output/tone_map.hpp>

#include <cmath>

#include "pixels/parallel.hpp"

namespace pluck {
namespace {

/// White under every curve, yet small enough to square.
constexpr float blinding = 1e12f;

/// NaN becomes 0.
Rgb clamped(Rgb color, float most) {
    const auto clamp = [most](float value) { return value > 0 ? std::min(value, most) : 0; };
    return {clamp(color.r), clamp(color.g), clamp(color.b)};
}

float aces_curve(float value) {
    const float x = 0.6f * value;  // the published fit has this much exposure built in
    return x * (2.51f * x + 0.03f) / (x * (2.43f * x + 0.59f) + 0.14f);
}

Rgb apply_curve(Rgb color, ToneCurve curve) {
    switch (curve) {
        case ToneCurve::reinhard:
            return color / (1 + luminance(color));
        case ToneCurve::aces:
            return {aces_curve(color.r), aces_curve(color.g), aces_curve(color.b)};
        case ToneCurve::clamp:
            break;
    }
    return color;
}

}  // namespace

Image tone_map(Image image, const ToneOptions& options) {
    const float gain = std::exp2(options.exposure);
    output::for_each_row(image.width(), image.height(), [&](int y) {
        for (int x = 0; x < image.width(); ++x) {
            // The curve is for the surface's own colour, however little of the pixel it covers.
            const float alpha = image.alpha(x, y);
            const Rgb own = alpha > 0 ? clamped(image.rgb(x, y) * gain / alpha, blinding) : Rgb{};
            image.set_rgb(x, y, clamped(apply_curve(own, options.curve), 1) * alpha);
        }
    });
    return image;
}

}  // namespace pluck
