// Between rays in doubles and the floats that are traced for them.
#pragma once

#include <algorithm>
#include <cmath>

#include <pluck/accel/world_rays.hpp>

#include "core/geometry/corners.hpp"

namespace pluck::accel {

/// Cuts rays down to the sphere around a scene, so that floats are spent on the part that matters.
class RayRounder {
public:
    /// `bounds` is relative to `origin`, which is the tree's.
    RayRounder(const Box3d& bounds, Vec3d origin) : origin_(origin) {
        if (bounds.empty()) return;
        center_ = bounds.center();
        magnitude_ = max_component(max(-bounds.lower, bounds.upper));
        radius_ = length(bounds.size()) / 2 + 0x1p-10 * magnitude_;
    }

    /// The float ray, with each end moved outwards by `margin` times the scene's coordinates. Its t
    /// is not the world ray's.
    Ray round(const WorldRay& ray, double margin) const {
        return has_plain_length(ray) ? round_plain(ray, margin) : round_rescaled(ray, margin);
    }

    /// Whether the direction needs no scaling to fit floats, so that `round_plain` will do.
    static bool has_plain_length(const WorldRay& ray) {
        const double square = dot(ray.direction, ray.direction);
        return (square > 0x1p-60) & (square < 0x1p60);
    }

    Ray round_plain(const WorldRay& ray, double margin) const {
        const Vec3d origin = ray.origin - origin_;
        const double t_per_length = 1 / length(ray.direction);
        const double to_middle = dot(center_ - origin, ray.direction) * t_per_length;
        const double slack = margin * magnitude_ * t_per_length;
        const double start = std::max(ray.t_min - slack, (to_middle - radius_) * t_per_length);
        return {Vec3f(origin + ray.direction * start), 0, Vec3f(ray.direction),
                static_cast<float>(ray.t_max + slack - start)};
    }

    /// The t that it takes to go `margin` times the scene's coordinates.
    double slack(const WorldRay& ray, double margin) const {
        const auto [x, y, z] = ray.direction;
        return margin * magnitude_ /
               (has_plain_length(ray) ? length(ray.direction) : std::hypot(x, y, z));
    }

    /// Whether the ray is within the sphere at `t`.
    bool surrounds(const WorldRay& ray, double t) const {
        const Vec3d offset = ray.origin - origin_ + ray.direction * t - center_;
        return dot(offset, offset) <= radius_ * radius_;
    }

    /// Whether a hit is further from the triangle's edges and the ray's ends than doubles can err.
    bool is_beyond_doubt(const WorldRay& ray, const WorldHit& hit) const {
        constexpr double rim = 0x1p-24, share = 0x1p-36;
        const double to_end = std::min(hit.t - ray.t_min, ray.t_max - hit.t);
        const double travelled = std::abs(hit.t), speed = max_component(abs(ray.direction));
        return (hit.u > rim) & (hit.v > rim) & (hit.u + hit.v < 1 - rim) &
               (to_end > share * travelled) & (to_end * speed > share * magnitude_);
    }

private:
    Ray round_rescaled(WorldRay ray, double margin) const {
        if (!is_finite(ray.direction) || ray.direction == Vec3d{}) return {};
        const int exponent = std::ilogb(max_component(abs(ray.direction)));
        for (int axis = 0; axis < 3; ++axis) {
            ray.direction[axis] = std::ldexp(ray.direction[axis], -exponent);
        }
        ray.t_min = std::ldexp(ray.t_min, exponent);
        ray.t_max = std::ldexp(ray.t_max, exponent);
        return round_plain(ray, margin);
    }

    Vec3d origin_, center_;
    double magnitude_ = 0, radius_ = 0;
};

/// Where the ray's line meets a triangle's plane. Not finite if they are parallel.
inline WorldHit meet_plane(const WorldRay& ray, const Corners& corners) {
    const Vec3d ab = corners[1] - corners[0], ac = corners[2] - corners[0];
    const Vec3d normal = cross(ab, ac), offset = corners[0] - ray.origin;
    const Vec3d across = cross(offset, ray.direction);
    const double approach = dot(normal, ray.direction), scale = 1 / approach;
    return {dot(normal, offset) / approach, dot(ac, across) * scale, -dot(ab, across) * scale};
}

}  // namespace pluck::accel
