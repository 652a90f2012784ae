#include "change/correlation.hpp"

#include <cmath>
#include <numbers>

namespace pluck::output::change {
namespace {

/// Two points of a variogram: how often the signs of the differences disagree at two distances.
struct Disagreements {
    double nearby = 0, distant = 0;

    /// Sheppard's formula: normal variables differ in sign with probability acos(correlation) / pi.
    double correlation() const {
        return nearby >= distant ? 0 : std::cos(std::numbers::pi / 2 * nearby / distant);
    }

    /// By over five standard deviations, so that a few noisy pixels cannot do it by chance.
    bool correlation_exceeds(double least) const {
        return correlation() > least && distant - nearby > 4 * std::sqrt(distant + nearby);
    }
};

Disagreements count_disagreements(const Planes& planes, int lag) {
    constexpr int side = 8;
    const int far = 4 * lag;
    const auto sign = [&](int x, int y) {
        const double difference = planes.difference(x, y);
        return (difference > 0) - (difference < 0);
    };
    Disagreements found;
    for (int top = 0; top + side + far <= planes.image.height; top += side) {
        for (int left = 0; left + side + far <= planes.image.width; left += side) {
            int balance = 0, nearby = 0, distant = 0;
            planes.image.for_each_in(left, top, side, side, [&](int x, int y) {
                const int here = sign(x, y);
                balance += here;
                nearby += (here * sign(x + lag, y) < 0) + (here * sign(x, y + lag) < 0);
                distant += (here * sign(x + far, y) < 0) + (here * sign(x, y + far) < 0);
            });
            if (std::abs(balance) > side * side * 3 / 4) continue;  // a change, and not noise
            found.nearby += nearby;
            found.distant += distant;
        }
    }
    return found;
}

}  // namespace

NoiseCorrelation noise_correlation(const Planes& planes) {
    // A pixel filter gives up to about 0.5 next door, and next to nothing two pixels away.
    const Disagreements adjacent = count_disagreements(planes, 1);
    return {adjacent.correlation(), adjacent.correlation_exceeds(0.7) ||
                                        count_disagreements(planes, 2).correlation_exceeds(0.15)};
}

double variance_inflation(double correlation) {
    return std::pow(1 + 2 * correlation + 2 * std::pow(correlation, 4), 2);
}

}  // namespace pluck::output::change
