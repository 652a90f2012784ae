// A straight translation with a steady rotation.
#pragma once

#include <cmath>
#include <limits>

#include <pluck/accel/transform.hpp>

namespace pluck::accel {

struct Turn {
    Vec3d axis{0, 0, 1};  ///< A unit vector.
    double angle = 0;     ///< In radians, and not negative.
};

/// What takes the rotation of one rigid pose to that of another the shorter way, in the world.
Turn turn_between(const Transform& from, const Transform& to);

/// A point in motion. Its acceleration is square to the axis, and of the same length at all times.
struct MovingPoint {
    Vec3d position, velocity;
    double acceleration;
};

/// The motion of B's stored vertices in the frame of A's, from time 0 to time 1.
struct Path {
    Transform start;
    /// The way that the pivot goes.
    Vec3d shift;
    Turn turn;
    /// From the pivot to the zero of B's stored vertices, at the start.
    Vec3d arm;
};

/// A path at one time. It adds what has changed to the start, so a far pivot costs no precision
/// unless the mesh really swings that far.
class PathMoment {
public:
    PathMoment(const Path& path, double time) : path_(path), time_(time) {
        if (path.turn.angle == 0) return;
        const double half = path.turn.angle * time / 2, sine = std::sin(half);
        sine_ = 2 * sine * std::cos(half);
        versine_ = 2 * sine * sine;
    }

    /// A direction that moves with B, from what it was at the start.
    Vec3d turned(Vec3d v) const { return v + swing(v); }

    MovingPoint point(Vec3d stored) const {
        const auto& [axis, angle] = path_.turn;
        const Vec3d offset = path_.start.vector(stored), radius = offset + path_.arm;
        const Vec3d swung = swing(radius), tangent = cross(axis, radius + swung) * angle;
        return {offset + path_.start.translation + (path_.shift * time_ + swung),
                path_.shift + tangent, angle * length(tangent)};
    }

private:
    Vec3d swing(Vec3d v) const {
        const Vec3d across = cross(path_.turn.axis, v);
        return across * sine_ + cross(path_.turn.axis, across) * versine_;
    }

    const Path& path_;
    double time_, sine_ = 0, versine_ = 0;
};

/// How long a gap lasts that closes at `rate`, which grows by at most `acceleration`.
inline double time_to_close(double gap, double rate, double acceleration) {
    if (!(gap > 0)) return 0;
    const double root = std::sqrt(rate * rate + 2 * acceleration * gap);
    if (rate > 0) return 2 * gap / (rate + root);
    return acceleration > 0 ? (root - rate) / acceleration
                            : std::numeric_limits<double>::infinity();
}

}  // namespace pluck::accel
