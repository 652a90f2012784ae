// Brute force in double precision, sharing no code with the trees.
#pragma once

#include <cmath>
#include <limits>
#include <vector>

#include <pluck/accel/mesh.hpp>
#include <pluck/accel/ray.hpp>

#include "support/random.hpp"

namespace pluck::test {

struct Crossing {
    double t, u, v;
    /// The distance of the crossing inside the nearest edge, as the ray sees it; negative outside.
    double clearance;
    /// How far t moves when the triangle moves by one unit.
    double sensitivity;
};

inline Crossing plane_crossing(const std::array<Vec3f, 3>& corners, const Ray& ray) {
    const Vec3d direction(ray.direction), origin(ray.origin);
    const Vec3d a = Vec3d(corners[0]) - origin, b = Vec3d(corners[1]) - origin,
                c = Vec3d(corners[2]) - origin;
    const Vec3d normal = cross(b - a, c - a);
    const double facing = dot(normal, direction);
    const auto inside = [&](Vec3d p, Vec3d q) {
        return dot(cross(p, q), direction) / std::copysign(length(cross(q - p, direction)), facing);
    };
    return {dot(normal, a) / facing, dot(cross(c, a), direction) / facing,
            dot(cross(a, b), direction) / facing,
            std::min({inside(a, b), inside(b, c), inside(c, a)}),
            length(normal) / std::abs(facing)};
}

/// What a right answer may be for one ray, given that floats move things by up to `blur`.
class RayVerdict {
public:
    RayVerdict(const Mesh& mesh, const Ray& ray, double blur)
        : mesh_(mesh), ray_(ray), blur_(blur) {
        for (std::size_t i = 0; i < mesh.triangles().size(); ++i) {
            const Crossing crossing = plane_crossing(mesh.corners(i), ray);
            if (within(crossing, -blur)) {
                latest_ = std::min(latest_, crossing.t + blur * crossing.sensitivity);
            }
        }
    }

    bool must_hit() const { return std::isfinite(latest_); }

    bool accepts(const Hit& hit) const {
        if (!hit) return !must_hit() && hit == Hit{};
        const auto corners = mesh_.corners(hit.triangle);
        const Crossing crossing = plane_crossing(corners, ray_);
        const Vec3d on_triangle = Vec3d(corners[0]) * (1.0 - hit.u - hit.v) +
                                  Vec3d(corners[1]) * hit.u + Vec3d(corners[2]) * hit.v;
        const Vec3d on_ray = Vec3d(ray_.origin) + Vec3d(ray_.direction) * hit.t;
        return within(crossing, blur_) && hit.t <= latest_ && length(on_triangle - on_ray) <= blur_;
    }

private:
    bool within(const Crossing& crossing, double give) const {
        const double t_give = give * crossing.sensitivity;
        return crossing.clearance >= -give && crossing.t >= ray_.t_min - t_give &&
               crossing.t <= ray_.t_max + t_give;
    }

    Mesh mesh_;
    Ray ray_;
    double blur_;
    double latest_ = std::numeric_limits<double>::infinity();
};

inline Mesh soup_of(const std::vector<Vec3d>& corners) {
    std::vector<Vec3f> vertices;
    std::vector<Triangle> triangles;
    for (std::uint32_t i = 0; i < corners.size(); ++i) {
        vertices.push_back(Vec3f(corners[i]));
        if (i % 3 == 2) triangles.push_back({i - 2, i - 1, i});
    }
    return {vertices, triangles};
}

/// Small triangles, needles and a few large ones, in about the cube from -1 to 1.
inline Mesh mixed_triangles(Random& random, int count) {
    std::vector<Vec3d> corners;
    for (int i = 0; i < count; ++i) {
        const Vec3d a = random.in_cube();
        const double reach = i % 5 == 0 ? 0.8 : 0.12, width = i % 50 == 0  ? 0.5
                                                              : i % 5 == 0 ? 0.004
                                                                           : 0.12;
        corners.insert(corners.end(), {a, a + random.in_cube(reach), a + random.in_cube(width)});
    }
    return soup_of(corners);
}

/// The 8x8 blocks of a camera's picture, then scattered rays of all lengths and ranges.
inline std::vector<Ray> mixed_rays(Random& random, int scattered, int blocks) {
    std::vector<Ray> rays;
    for (int i = 0; i < scattered; ++i) {
        const double speed = std::exp2(random.uniform(-40, 40));
        Ray ray{.origin = Vec3f(random.in_cube(1.3)),
                .direction = Vec3f(random.direction() * speed)};
        if (i % 7 == 0) ray.direction[i % 3] = i % 2 ? 0.0f : -0.0f;
        if (i % 3 == 0) ray.t_min = static_cast<float>(random.uniform(0, 0.5) / speed);
        if (i % 4 == 0) ray.t_max = static_cast<float>(random.uniform(0.3, 2) / speed);
        rays.push_back(ray);
    }
    for (int block = 0; block < blocks; ++block) {
        const Vec3f eye(random.in_cube(1.2));
        // Some blocks straddle an axis or a diagonal, and hold rays of several kinds.
        const Transform view =
            block % 2 ? random.rotation() : Transform{.z = {block % 4 * 0.5, 0, 1}};
        for (int pixel = 0; pixel < 64; ++pixel) {
            const int column = pixel % 8 - 4, row = pixel / 8 - 4;
            const Vec3d direction = view.vector({column * 0.02, row * 0.02, 1});
            rays.push_back(
                {eye, block % 3 * 0.1f, Vec3f(direction), pixel % 5 ? Ray{}.t_max : 0.7f});
        }
        // The same block backwards, from different depths, as shadow rays run to a light.
        for (int pixel = 0; pixel < 64; ++pixel) {
            const Vec3f along =
                rays[rays.size() - 64].direction * static_cast<float>(random.uniform(0.7, 0.8));
            rays.push_back({eye + along, 0, -along, 1});
        }
    }
    // Blocks go first: after scattered rays, a tree would not try all of them as packets.
    std::ranges::rotate(rays, rays.begin() + scattered);
    return rays;
}

}  // namespace pluck::test
