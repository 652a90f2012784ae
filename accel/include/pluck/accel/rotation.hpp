// Rotations from angles. Those from quaternions are in transform.hpp.
//
// A positive angle turns counter-clockwise when its axis points at the viewer. In degrees, right
// angles about x, y and z are exact, so faces that should touch do.
#pragma once

#include <array>
#include <string_view>

#include <pluck/accel/transform.hpp>

namespace pluck {

enum class AngleUnit { radians, degrees };

/// The axis may have any length. Throws InputError if anything is not finite, or if the axis is
/// zero and the angle is not.
Transform rotation_from_axis_angle(Vec3d axis, double angle, AngleUnit unit);

/// Three turns, in order, about the axes that `sequence` names: fixed ones in lower case, and those
/// that move with the body in capitals. Roll, pitch and yaw are "xyz"; KUKA's A, B and C are "ZYX".
/// Throws InputError for any other kind of sequence, or an angle that is not finite.
Transform rotation_from_euler(std::string_view sequence, const std::array<double, 3>& angles,
                              AngleUnit unit);

/// The rigid pose nearest to one whose entries were rounded. Throws InputError if it mirrors, is
/// not finite, or has an entry that is off by more than about `error`, which must be below 0.1.
Transform nearest_rigid(const Transform& pose, double error);

}  // namespace pluck
