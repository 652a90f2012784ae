// Scenes give angles in degrees.
#pragma once

#include <numbers>

namespace pluck::renderer {

constexpr double radians(double degrees) {
    return degrees * (std::numbers::pi / 180);
}

}  // namespace pluck::renderer
