#include "flip/filters.hpp"

#include <cmath>
#include <numbers>
#include <numeric>

namespace pluck::output::flip {
namespace {

template <class Shape>
Taps sample(int radius, const Shape& shape) {
    Taps taps;
    for (int x = -radius; x <= radius; ++x) taps.push_back(static_cast<float>(shape(x)));
    return taps;
}

double total(const Taps& taps) {
    return std::accumulate(taps.begin(), taps.end(), 0.0);
}

Taps scaled(Taps taps, double factor) {
    for (float& tap : taps) tap = static_cast<float>(tap * factor);
    return taps;
}

/// Makes the positive weights add up to 1, and the negative ones to -1.
Taps normalized(Taps taps) {
    double positive = 0, negative = 0;
    for (const float tap : taps) (tap > 0 ? positive : negative) += std::abs(tap);
    for (float& tap : taps)
        tap = tap == 0 ? 0 : static_cast<float>(tap / (tap > 0 ? positive : negative));
    return taps;
}

/// What exp(-b f^2), over cycles per degree, is over pixels.
Taps sensitivity(double b, int radius) {
    return sample(radius, [b](int x) {
        const double angle = std::numbers::pi * x / pixels_per_degree;
        return std::exp(-angle * angle / b);
    });
}

Filters make_filters() {
    constexpr int short_radius = 5;  // beyond it, these two weigh less than a millionth
    Filters made{normalized(sensitivity(0.0047, short_radius)),
                 normalized(sensitivity(0.0053, short_radius))};

    // Each is applied along both axes, so it takes the root of its share.
    const Taps wide = sensitivity(0.04, reach), narrow = sensitivity(0.025, reach);
    const double wide_peak = 34.1 / std::sqrt(0.04), narrow_peak = 13.5 / std::sqrt(0.025);
    const double sum =
        wide_peak * total(wide) * total(wide) + narrow_peak * total(narrow) * total(narrow);
    made.blue_yellow_wide = scaled(wide, std::sqrt(wide_peak / sum));
    made.blue_yellow_narrow = scaled(narrow, std::sqrt(narrow_peak / sum));

    constexpr double edge_degrees = 0.082, sigma = edge_degrees / 2 * pixels_per_degree;
    const auto radius = static_cast<int>(std::ceil(3 * sigma));
    const auto bell = [](int x) { return std::exp(-x * x / (2 * sigma * sigma)); };
    made.feature = normalized(sample(radius, bell));
    made.edge = normalized(sample(radius, [&](int x) { return x * bell(x); }));
    made.point =
        normalized(sample(radius, [&](int x) { return (x * x / (sigma * sigma) - 1) * bell(x); }));
    return made;
}

}  // namespace

const Filters& filters() {
    static const Filters made = make_filters();
    return made;
}

}  // namespace pluck::output::flip
