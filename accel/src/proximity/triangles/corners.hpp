// A triangle by the places of its corners.
#pragma once

#include <array>

#include <pluck/accel/vec.hpp>

namespace pluck::accel {

using Corners = std::array<Vec3d, 3>;

inline Corners widened(const std::array<Vec3f, 3>& corners) {
    return {Vec3d(corners[0]), Vec3d(corners[1]), Vec3d(corners[2])};
}

}  // namespace pluck::accel
