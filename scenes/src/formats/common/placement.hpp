// What a transform from a file can be used for.
#pragma once

#include <cmath>

#include <pluck/accel/mesh.hpp>
#include <pluck/accel/transform.hpp>

namespace pluck::scenes {

/// False too if it is not finite.
inline bool is_within_limits(const Transform& t) {
    return length(t.x) + length(t.y) + length(t.z) + length(t.translation) < Mesh::max_coordinate;
}

/// How many dimensions a transform leaves: 3, 2, or 1 for a line or a point. A scale of zero is how
/// exporters hide things, and on one axis how they make flat ones, which an instance cannot be.
inline int dimensions_left(const Transform& t) {
    constexpr double rounding = 1e-12;
    const double x = length(t.x), y = length(t.y), z = length(t.z);
    if (std::abs(determinant(t)) > rounding * x * y * z) return 3;
    const double area = length(cross(t.x, t.y)) + length(cross(t.y, t.z)) + length(cross(t.z, t.x));
    return area > rounding * (x * y + y * z + z * x) ? 2 : 1;
}

}  // namespace pluck::scenes
