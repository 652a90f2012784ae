// A triangle by the places of its corners.
#pragma once

#include <algorithm>
#include <array>

#include <pluck/accel/vec.hpp>

namespace pluck::accel {

using Corners = std::array<Vec3d, 3>;

inline Corners widened(const std::array<Vec3f, 3>& corners) {
    return {Vec3d(corners[0]), Vec3d(corners[1]), Vec3d(corners[2])};
}

/// The first of the axes along which `v` is longest.
inline int longest_axis(Vec3d v) {
    const Vec3d size = abs(v);
    return size.x >= std::max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
}

}  // namespace pluck::accel
