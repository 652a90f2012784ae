// Proximity by brute force in double precision, sharing no code with the library.
#pragma once

#include <array>
#include <vector>

#include <pluck/accel/proximity.hpp>

namespace pluck::test {

using WorldTriangle = std::array<Vec3d, 3>;

WorldTriangle world_triangle(const Mesh& mesh, const Transform& pose, std::uint32_t id);

/// The widest gap between two triangles along any direction that can join their nearest features.
/// That is their distance, and it is exactly zero where they touch if the corners are small
/// integers. Either may be a segment or a point.
double widest_gap(const WorldTriangle& a, const WorldTriangle& b);

inline double point_distance(const WorldTriangle& triangle, Vec3d point) {
    return widest_gap(triangle, {point, point, point});
}

struct BruteForce {
    double distance;
    std::vector<TrianglePair> pairs;  ///< Those that touch, in ascending order.
};

BruteForce brute_force(const Mesh& a, const Transform& pose_a, const Mesh& b,
                       const Transform& pose_b);

double brute_force_distance(const Mesh& mesh, Vec3d point);

/// The number of turns that the surface makes around the point.
double brute_force_winding(const Mesh& mesh, Vec3d point);

}  // namespace pluck::test
