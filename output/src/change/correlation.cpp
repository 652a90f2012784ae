#include "change/correlation.hpp"

#include <cmath>
#include <numbers>

namespace pluck::output::change {

// From a variogram of the signs: how often they disagree next door, against a few pixels away.
double noise_correlation(const Planes& planes) {
    constexpr int side = 8, far = 4;
    const auto sign = [&](int x, int y) {
        const double difference = planes.difference(x, y);
        return (difference > 0) - (difference < 0);
    };
    double near_disagreements = 0, far_disagreements = 0;
    for (int top = 0; top + side + far <= planes.image.height; top += side) {
        for (int left = 0; left + side + far <= planes.image.width; left += side) {
            int balance = 0, nearby = 0, distant = 0;
            planes.image.for_each_in(left, top, side, side, [&](int x, int y) {
                const int here = sign(x, y);
                balance += here;
                nearby += (here * sign(x + 1, y) < 0) + (here * sign(x, y + 1) < 0);
                distant += (here * sign(x + far, y) < 0) + (here * sign(x, y + far) < 0);
            });
            if (std::abs(balance) > side * side * 3 / 4) continue;  // a change, and not noise
            near_disagreements += nearby;
            far_disagreements += distant;
        }
    }
    if (near_disagreements >= far_disagreements) return 0;
    // Sheppard's formula: normal variables differ in sign with probability acos(correlation) / pi.
    return std::cos(std::numbers::pi / 2 * near_disagreements / far_disagreements);
}

double variance_inflation(double correlation) {
    return std::pow(1 + 2 * correlation + 2 * std::pow(correlation, 4), 2);
}

}  // namespace pluck::output::change
