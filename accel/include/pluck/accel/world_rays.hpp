// Casting batches of rays in the world's coordinates, in double precision and on all threads.
//
// `RayTree`'s own calls take floats relative to its origin, and run on the calling thread. This is
// the way in for rays that come as doubles, however far from zero or from the mesh they start.
//
// Later releases may add members at the end of these structs, so read them by name.
#pragma once

#include <cstdint>
#include <limits>
#include <span>

#include <pluck/accel/ray_tree.hpp>

namespace pluck {

/// The points `origin + t * direction` for t from 0 on, in the mesh's coordinates, its origin
/// included. The direction may have any length. A ray misses everything if its direction is zero,
/// or if a coordinate of its origin or direction is not finite.
struct WorldRay {
    Vec3d origin, direction;
};

/// Where a ray meets a triangle, from either side, edges included. Default-constructed: a miss.
struct WorldHit {
    /// In units of the direction's length.
    double t = std::numeric_limits<double>::infinity();
    /// The point is `(1 - u - v) * a + u * b + v * c` for the triangle's corners a, b, c.
    double u = 0, v = 0;
    /// An index into `Mesh::triangles`, or `Hit::none` for a miss.
    std::uint32_t triangle = Hit::none;

    explicit operator bool() const { return triangle != Hit::none; }
    friend bool operator==(const WorldHit&, const WorldHit&) = default;
};

/// The nearest hit of each ray. The triangle is chosen in floats, so it may be either of two that
/// floats cannot tell apart; t, u and v are then solved for in doubles, unless the ray all but lies
/// in the triangle's plane. A ray's answer depends neither on the threads nor on the other rays.
///
/// Runs on all threads, and any number of threads may call it at once. Throws InputError if the
/// spans differ in size, or if the tree is over instances.
void cast_rays(const RayTree& tree, std::span<const WorldRay> rays, std::span<WorldHit> hits);

}  // namespace pluck
