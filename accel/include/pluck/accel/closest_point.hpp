// Where points lie in relation to a mesh.
//
// Points, given or found, are in the mesh's coordinates, its origin included, and lengths in its
// unit. Any number of threads may call these functions at once. A query for one point runs on the
// calling thread. A batch runs on all threads, gives the same answers, and throws InputError if its
// spans differ in size. Any preset will do: on first use a tree builds what it lacks, on all
// threads, and keeps it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>

#include <pluck/accel/proximity_tree.hpp>
#include <pluck/accel/vec.hpp>

namespace pluck {

/// Default-constructed: asks for the unsigned distance, however large.
struct ClosestPointRequest {
    /// Whether the distance is negative for a point that is `inside`. It is still that to the
    /// nearest triangle, even one buried where parts overlap; a point right on such a triangle
    /// gets the negative normal double that is nearest to zero.
    bool signed_distance = false;
    /// Points this far from the surface or further give an empty result, whose infinite distance
    /// keeps its sign. A query throws InputError if this is negative or NaN.
    double max_distance = std::numeric_limits<double>::infinity();
};

/// Default-constructed: empty, which is the answer for a mesh with no triangles, and for a point
/// that is not finite or is more than 1e18 from the mesh's origin.
struct ClosestPoint {
    double distance = std::numeric_limits<double>::infinity();
    Vec3d point;                           ///< On the triangle.
    std::uint32_t triangle = no_triangle;  ///< An index into `Mesh::triangles`.
};

/// The point of the surface that is nearest to `point`, found in double precision.
ClosestPoint closest_point(const ProximityTree& tree, Vec3d point,
                           const ClosestPointRequest& request = {});

/// One result for each point. Even on one thread this is faster than asking point by point.
/// Returns how many signs are in doubt, as `inside` counts them.
std::size_t closest_points(const ProximityTree& tree, std::span<const Vec3d> points,
                           std::span<ClosestPoint> results,
                           const ClosestPointRequest& request = {});

/// Whether the surface winds around the point more than half a turn, so that small holes do no
/// harm. Triangles may face either way or be repeated: they are first turned to agree with their
/// neighbours. A closed part wholly inside another is a cavity, unless both are wound consistently
/// and face the same way. A point on the surface may give either answer, and one that is not finite
/// is outside.
bool inside(const ProximityTree& tree, Vec3d point);

/// Sets each flag to 1 if its point is inside, else to 0. Returns how many are in doubt, because
/// they lie so near a hole that the surface makes between a quarter and three quarters of a turn.
std::size_t inside(const ProximityTree& tree, std::span<const Vec3d> points,
                   std::span<std::uint8_t> flags);

/// Whether an inside can be made out: false for a sheet, or a surface that is much of it holes. The
/// answers of `inside`, signed distances and solid collisions then mean little.
bool has_inside(const ProximityTree& tree);

}  // namespace pluck
