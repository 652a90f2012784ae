// Pivoting as in Gaertner's Miniball: take in the point that lies furthest outside, and solve again
// for it and the at most four points that hold the ball in place.
#include "proximity/volumes/fitting/minimum_ball.hpp"

#include <array>
#include <bit>
#include <limits>

namespace pluck::accel {
namespace {

struct SupportedBall {
    Vec3d center;
    double squared_radius = 0;
    std::array<Vec3d, 4> support;
    int count = 0;
};

// The centre of the smallest sphere through two to four points. Not finite if there is none.
Vec3d circumcenter(const std::array<Vec3d, 4>& points, int count) {
    const Vec3d a = points[1] - points[0];
    if (count == 2) return points[0] + a * 0.5;
    const Vec3d b = points[2] - points[0], normal = cross(a, b);
    if (count == 3) {
        return points[0] + cross(b * dot(a, a) - a * dot(b, b), normal) / (2 * dot(normal, normal));
    }
    const Vec3d c = points[3] - points[0];
    const Vec3d sum = cross(b, c) * dot(a, a) + cross(c, a) * dot(b, b) + normal * dot(c, c);
    return points[0] + sum / (2 * dot(normal, c));
}

// The new ball passes through the pivot and some of the old support. Judging each candidate by the
// radius it needs for all of them takes no tolerance, and disposes of the degenerate ones.
SupportedBall take_in(const SupportedBall& old, Vec3d pivot) {
    SupportedBall best{.squared_radius = std::numeric_limits<double>::infinity()};
    for (unsigned subset = 1; subset < 1U << old.count; ++subset) {
        if (std::popcount(subset) == 4) continue;
        SupportedBall ball{.support = {pivot}, .count = 1};
        for (int i = 0; i < old.count; ++i) {
            if (subset >> i & 1) ball.support[ball.count++] = old.support[i];
        }
        ball.center = circumcenter(ball.support, ball.count);
        if (!is_finite(ball.center)) continue;
        ball.squared_radius = dot(pivot - ball.center, pivot - ball.center);
        for (int i = 0; i < old.count; ++i) {
            const Vec3d offset = old.support[i] - ball.center;
            ball.squared_radius = std::max(ball.squared_radius, dot(offset, offset));
        }
        if (ball.squared_radius < best.squared_radius) best = ball;
    }
    return best;
}

}  // namespace

Vec3d minimum_ball_center(std::span<const Vec3f> points) {
    constexpr int max_pivots = 32;  // about five are usual; rounding could make them cycle
    const Vec3d first(points.front());
    SupportedBall ball{.center = first, .support = {first}, .count = 1};
    for (int step = 0; step < max_pivots; ++step) {
        const Vec3f* pivot = nullptr;
        double furthest = ball.squared_radius * (1 + 0x1p-26);  // as fine as a float radius
        for (const Vec3f& point : points) {
            const Vec3d offset = Vec3d(point) - ball.center;
            if (dot(offset, offset) <= furthest) continue;
            furthest = dot(offset, offset);
            pivot = &point;
        }
        if (!pivot) break;
        ball = take_in(ball, Vec3d(*pivot));
    }
    return ball.center;
}

}  // namespace pluck::accel
