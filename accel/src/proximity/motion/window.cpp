#include "proximity/motion/window.hpp"

#include <algorithm>
#include <cmath>

#include "core/geometry/corners.hpp"

namespace pluck::accel {
namespace {

// A rotation that takes the axis to z.
Transform frame_around(Vec3d axis) {
    Vec3d other;
    other[(longest_axis(axis) + 1) % 3] = 1;
    const Vec3d u = normalize(cross(other, axis)), v = cross(axis, u);
    return {{u.x, v.x, axis.x}, {u.y, v.y, axis.y}, {u.z, v.z, axis.z}, {}};
}

// `size` is how near the zeros of the meshes are when they touch, at the most.
Window window_at(const MotionQuery& query, const PathMoment& moment, double begin, double size) {
    const Path& path = query.path();
    const auto& [axis, angle] = path.turn;
    const MovingPoint zero = moment.point({});
    const double speed = length(zero.velocity);
    double duration = std::min(1 - begin, time_to_close(4 * size, speed, zero.acceleration));
    if (angle * duration > Window::max_angle) duration = Window::max_angle / angle;

    const double extent =
        size + length(zero.position) + duration * (speed + duration * zero.acceleration);
    const double unit = std::ldexp(1, -std::ilogb(extent));
    const Transform frame = frame_around(axis);
    const auto turned = [&](Vec3d column) { return frame.vector(moment.turned(column)); };
    const auto across = [&](Vec3d v, double factor) {
        const Vec3d w = frame.vector(v) * (factor * unit);
        return Vec3f(Vec3d{w.x, w.y, 0});
    };
    const double turn = angle * duration;
    return {.begin = begin,
            .duration = duration,
            .from_a = frame,
            .from_b = {turned(path.start.x), turned(path.start.y), turned(path.start.z), {}},
            .unit = unit,
            .angle = static_cast<float>(turn),
            .position = Vec3f(frame.vector(zero.position) * unit),
            .velocity = Vec3f(frame.vector(zero.velocity) * (duration * unit)),
            .acceleration = across(moment.turned(path.arm), -turn * turn),
            .drift = across(path.shift, turn * duration),
            .margin = static_cast<float>((query.margin() + extent * 0x1p-19) * unit)};
}

}  // namespace

std::optional<Window> next_window(const MotionQuery& query, double reach_a, double reach_b,
                                  double time) {
    const double size = reach_a + reach_b + query.margin();
    while (time <= query.deadline()) {
        const PathMoment moment(query.path(), time);
        const auto [position, velocity, acceleration] = moment.point({});
        const double distance = length(position);
        if (distance <= 2 * size) return window_at(query, moment, time, size);
        time += time_to_close(distance - size, -dot(velocity, position) / distance, acceleration);
    }
    return std::nullopt;
}

}  // namespace pluck::accel
