#include "accel/proximity/oracle.hpp"

#include <algorithm>
#include <limits>
#include <numbers>

namespace pluck::test {
namespace {

// A triangle with a ball around it, to skip the pairs that are plainly far apart.
struct Wrapped {
    WorldTriangle corners;
    Vec3d center;
    double radius;
};

std::vector<Wrapped> wrap_triangles(const Mesh& mesh, const Transform& pose) {
    std::vector<Wrapped> list;
    for (std::uint32_t id = 0; id < mesh.triangles().size(); ++id) {
        const WorldTriangle t = world_triangle(mesh, pose, id);
        const Vec3d c = (t[0] + t[1] + t[2]) / 3.0;
        list.push_back(
            {t, c, 1.01 * std::max({length(t[0] - c), length(t[1] - c), length(t[2] - c)})});
    }
    return list;
}

double ball_gap(const Wrapped& a, const Wrapped& b) {
    return length(a.center - b.center) - a.radius - b.radius;
}

}  // namespace

WorldTriangle world_triangle(const Mesh& mesh, const Transform& pose, std::uint32_t id) {
    const auto placed = [&](Vec3d corner) { return pose.point(mesh.origin() + corner); };
    const auto [a, b, c] = mesh.precise_corners(id);
    return {placed(a), placed(b), placed(c)};
}

double widest_gap(const WorldTriangle& a, const WorldTriangle& b) {
    double widest = 0;
    const auto look_along = [&](Vec3d axis) {
        const auto shadow = [&](Vec3d corner) { return dot(axis, corner - a[0]); };
        const auto [a_low, a_high] = std::minmax({0.0, shadow(a[1]), shadow(a[2])});
        const auto [b_low, b_high] = std::minmax({shadow(b[0]), shadow(b[1]), shadow(b[2])});
        const double gap = std::max(b_low - a_high, a_low - b_high);
        if (gap > 0) widest = std::max(widest, gap / length(axis));
    };
    look_along(cross(a[1] - a[0], a[2] - a[0]));
    look_along(cross(b[1] - b[0], b[2] - b[0]));
    for (int i = 0; i < 3; ++i) {
        for (int j = 0; j < 3; ++j) {
            const Vec3d u = a[(i + 1) % 3] - a[i], v = b[(j + 1) % 3] - b[j], w = b[j] - a[i];
            look_along(w);
            look_along(cross(u, v));
            look_along(cross(u, cross(w, u)));
            look_along(cross(v, cross(w, v)));
        }
    }
    return widest;
}

BruteForce brute_force(const Mesh& a, const Transform& pose_a, const Mesh& b,
                       const Transform& pose_b) {
    const std::vector<Wrapped> as = wrap_triangles(a, pose_a), bs = wrap_triangles(b, pose_b);
    BruteForce result{std::numeric_limits<double>::infinity()};
    for (std::uint32_t i = 0; i < as.size(); ++i) {
        for (std::uint32_t j = 0; j < bs.size(); ++j) {
            if (ball_gap(as[i], bs[j]) > result.distance) continue;
            const double gap = widest_gap(as[i].corners, bs[j].corners);
            result.distance = std::min(result.distance, gap);
            if (gap == 0) result.pairs.push_back({i, j});
        }
    }
    return result;
}

double brute_force_distance(const Mesh& mesh, Vec3d point) {
    double least = std::numeric_limits<double>::infinity();
    for (const Wrapped& triangle : wrap_triangles(mesh, {})) {
        if (length(triangle.center - point) - triangle.radius > least) continue;
        least = std::min(least, point_distance(triangle.corners, point));
    }
    return least;
}

// By Girard's theorem: a spherical triangle's area is the excess of its angles over half a turn.
double brute_force_winding(const Mesh& mesh, Vec3d point) {
    double area = 0;
    for (std::uint32_t id = 0; id < mesh.triangles().size(); ++id) {
        const WorldTriangle t = world_triangle(mesh, {}, id);
        double excess = -std::numbers::pi;
        for (int i = 0; i < 3; ++i) {
            const Vec3d u = cross(t[i] - point, t[(i + 1) % 3] - point);
            const Vec3d v = cross(t[i] - point, t[(i + 2) % 3] - point);
            excess += std::atan2(length(cross(u, v)), dot(u, v));
        }
        area += std::copysign(excess, dot(t[0] - point, cross(t[1] - point, t[2] - point)));
    }
    return area / (4 * std::numbers::pi);
}

}  // namespace pluck::test
