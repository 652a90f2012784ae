#include "proximity/workload.hpp"

#include <cmath>
#include <numbers>

namespace pluck::bench {

// Shoemake's method. It takes the x axis to a uniform direction as well.
Transform random_rotation(scenes::SplitMix64& random) {
    const double share = random.between(0, 1), low = std::sqrt(1 - share), high = std::sqrt(share);
    const double first = random.between(0, 2 * std::numbers::pi);
    const double second = random.between(0, 2 * std::numbers::pi);
    return rotation_from_quaternion(low * std::sin(first), low * std::cos(first),
                                    high * std::sin(second), high * std::cos(second));
}

}  // namespace pluck::bench
