#include "rays/instances/seams.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "core/geometry/corners.hpp"

namespace pluck::accel {
namespace {

// The barycentric weights of a point of the triangle within the square root of 2 of the z axis.
std::optional<Vec3d> weights_near_axis(const Corners& t) {
    const Vec3d weights{cross(t[1], t[2]).z, cross(t[2], t[0]).z, cross(t[0], t[1]).z};
    if (max_component(weights) < 0 || max_component(-weights) < 0) {
        return weights / (weights.x + weights.y + weights.z);
    }
    std::optional<Vec3d> nearest;
    double least = 2;
    for (int i = 0; i < 3; ++i) {
        constexpr Vec3d across{1, 1, 0};
        const int next = (i + 1) % 3;
        const Vec3d from = t[i] * across, edge = t[next] * across - from;
        if (edge == Vec3d{}) continue;
        const double share = std::clamp(-dot(from, edge) / dot(edge, edge), 0.0, 1.0);
        const Vec3d point = from + edge * share;
        if (!(dot(point, point) < least)) continue;
        least = dot(point, point);
        Vec3d on_edge;
        on_edge[i] = 1 - share;
        on_edge[next] = share;
        nearest = on_edge;
    }
    return nearest;
}

}  // namespace

bool intersect_at_seam(const Placement& placement, const Ray& ray,
                       const std::array<Vec3f, 3>& corners, Hit& hit) {
    const Vec3d origin = placement.to_mesh.point(Vec3d(ray.origin));
    const Vec3d direction = placement.to_mesh.vector(Vec3d(ray.direction));
    const int z = longest_axis(direction), x = (z + 1) % 3, y = (z + 2) % 3;
    const Vec3d slope = direction / direction[z];

    Corners seen = widened(corners);
    const Vec3d size = max(abs(seen[0]), max(abs(seen[1]), abs(seen[2])));
    const double frame_error =
        0x1p-46 * max_component(size + abs(origin) + abs(placement.to_mesh.translation));
    const auto allowance = [&](int axis) {
        return 0x1p-24 * (size[axis] + std::abs(slope[axis]) * size[z]) + frame_error;
    };
    // Sheared so that the ray runs along z, and scaled so that the allowance is 1 across it.
    for (Vec3d& corner : seen) {
        const Vec3d p = corner - origin;
        corner = {(p[x] - slope[x] * p[z]) / allowance(x), (p[y] - slope[y] * p[z]) / allowance(y),
                  p[z] / direction[z]};
    }
    const std::optional<Vec3d> weights = weights_near_axis(seen);
    if (!weights) return false;
    // What has no area stays unseen.
    const auto [a, b, c] = widened(corners);
    if (cross(b - a, c - a) == Vec3d{}) return false;
    const auto t = static_cast<float>(dot(*weights, {seen[0].z, seen[1].z, seen[2].z}));
    if (!(t >= std::max(ray.t_min, 0.0f) && t <= ray.t_max)) return false;
    // Adding zero turns a negative zero positive.
    hit.t = t + 0.0f;
    hit.u = static_cast<float>(weights->y) + 0.0f;
    hit.v = static_cast<float>(weights->z) + 0.0f;
    return true;
}

}  // namespace pluck::accel
