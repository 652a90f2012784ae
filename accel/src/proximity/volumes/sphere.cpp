#include "proximity/volumes/sphere.hpp"

#include "proximity/volumes/fitting/extreme_points.hpp"
#include "proximity/volumes/fitting/minimum_ball.hpp"
#include "proximity/volumes/fitting/outward.hpp"

namespace pluck::accel {

Sphere<float> fit_sphere_at(std::span<const Vec3f> points, Vec3d center) {
    const Vec3f stored = float_nearest(center);
    double furthest = 0;
    for (const Vec3f point : points) {
        const Vec3d offset = Vec3d(point) - Vec3d(stored);
        furthest = std::max(furthest, dot(offset, offset));
    }
    return {stored, float_above(std::sqrt(furthest))};
}

Sphere<float> fit_sphere(std::span<const Vec3f> points) {
    const bool few = points.size() <= ExtremePoints::max_size;
    return fit_sphere_at(points,
                         few ? minimum_ball_center(points) : ExtremePoints(points).ball_center());
}

}  // namespace pluck::accel
