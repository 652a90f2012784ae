// Affine maps of space.
#pragma once

#include <pluck/accel/box.hpp>
#include <pluck/accel/vec.hpp>

namespace pluck {

/// Maps a point p to `x * p.x + y * p.y + z * p.z + translation`. Default-constructed: the
/// identity.
struct Transform {
    Vec3d x{1, 0, 0}, y{0, 1, 0}, z{0, 0, 1};
    Vec3d translation;

    constexpr Vec3d vector(Vec3d v) const { return x * v.x + y * v.y + z * v.z; }
    constexpr Vec3d point(Vec3d p) const { return vector(p) + translation; }

    friend constexpr bool operator==(const Transform&, const Transform&) = default;
};

/// Applies `inner` first.
constexpr Transform operator*(const Transform& outer, const Transform& inner) {
    return {outer.vector(inner.x), outer.vector(inner.y), outer.vector(inner.z),
            outer.point(inner.translation)};
}

/// Negative for a map that mirrors, zero for one that flattens.
constexpr double determinant(const Transform& transform) {
    return dot(transform.x, cross(transform.y, transform.z));
}

/// Throws InputError if the map flattens space or is not finite.
Transform inverse(const Transform& transform);

/// The rotation of the quaternion xi + yj + zk + w, which is normalised first.
/// Throws InputError if it is zero or not finite.
Transform rotation_from_quaternion(double x, double y, double z, double w);

/// The box around a transformed box.
Box3d transformed(const Box3d& box, const Transform& transform);

}  // namespace pluck
