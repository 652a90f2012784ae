// Orthonormal frames, and how far a transform is from one.
#pragma once

#include <cmath>

#include <pluck/accel/transform.hpp>

namespace pluck::scenes {

/// The right-handed frame around a unit z axis that Mitsuba takes: Duff et al.'s (2017).
inline Transform frame_around(Vec3d z) {
    const double sign = std::copysign(1.0, z.z), a = -1 / (sign + z.z), b = z.x * z.y * a;
    return {
        {1 + sign * z.x * z.x * a, sign * b, -sign * z.x}, {b, sign + z.y * z.y * a, -z.y}, z, {}};
}

/// Its axes alone, at unit length and right angles. The z axis keeps its direction, and a mirror
/// stays one.
inline Transform orthonormalized(const Transform& t) {
    const Vec3d z = normalize(t.z), x = normalize(cross(normalize(t.y), z));
    return {determinant(t) < 0 ? -x : x, cross(z, x), z, {}};
}

/// Whether it only turns, mirrors, moves and scales evenly, to the digits that files have.
inline bool keeps_angles(const Transform& t) {
    const Transform frame = orthonormalized(t);
    const double scale = length(t.z);
    return length(t.x / scale - frame.x) + length(t.y / scale - frame.y) < 1e-3;
}

}  // namespace pluck::scenes
