// The parts of a path that are short enough to be followed in floats.
#pragma once

#include <optional>

#include "proximity/motion/motion_query.hpp"

namespace pluck::accel {

/// A stretch of a path with a time of its own from 0 to 1, in a frame whose z is the axis of
/// rotation. Its lengths are multiplied by `unit`, which brings them to about 1.
struct Window {
    /// No window turns further, in radians, so that short series give its sines and cosines.
    static constexpr double max_angle = 1;

    /// In the path's time.
    double begin, duration;
    /// The rotations that take each mesh's stored vertices to the frame, at the beginning.
    Transform from_a, from_b;
    double unit;
    float angle;
    /// Of the zero of B's stored vertices, at the beginning.
    Vec3f position, velocity, acceleration;
    /// The pivot's velocity across the axis, times the angle.
    Vec3f drift;
    /// The query's margin, and that for the rounding of floats.
    float margin;
};

/// The first window from `time` on in which the meshes may touch. No corner of either is further
/// from its zero than its reach.
std::optional<Window> next_window(const MotionQuery& query, double reach_a, double reach_b,
                                  double time);

}  // namespace pluck::accel
