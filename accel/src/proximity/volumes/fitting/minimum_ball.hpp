// The smallest ball around a few points.
#pragma once

#include <span>

#include <pluck/accel/vec.hpp>

namespace pluck::accel {

/// The centre of the smallest ball around one or more points, which may repeat or lie on one line,
/// plane or circle. Each of a few steps visits every point.
Vec3d minimum_ball_center(std::span<const Vec3f> points);

}  // namespace pluck::accel
