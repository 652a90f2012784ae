// Where points lie in relation to a mesh.
//
// Points, given or found, are in the mesh's coordinates, its origin included, and lengths in its
// unit. Any number of threads may call these functions at once. A query for one point runs on the
// calling thread. A batch runs on all threads, gives the same answers, and throws InputError if its
// spans differ in size. Any preset will do: on first use a tree builds what it lacks, on all
// threads, and keeps it.
#pragma once

#include <cstdint>
#include <limits>
#include <span>

#include <pluck/accel/proximity_tree.hpp>
#include <pluck/accel/vec.hpp>

namespace pluck {

/// Default-constructed: asks for the unsigned distance, however large.
struct ClosestPointRequest {
    /// Whether the distance is negative for a point that is `inside`.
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
void closest_points(const ProximityTree& tree, std::span<const Vec3d> points,
                    std::span<ClosestPoint> results, const ClosestPointRequest& request = {});

/// Whether the surface winds around the point more than half a turn, in either sense, so that
/// neither small holes nor an inside-out mesh change the answer. Neighbouring triangles must agree
/// on which side is the front. A point on the surface may give either answer, and one that is not
/// finite is outside.
bool inside(const ProximityTree& tree, Vec3d point);

/// Sets each flag to 1 if its point is inside, else to 0.
void inside(const ProximityTree& tree, std::span<const Vec3d> points,
            std::span<std::uint8_t> flags);

}  // namespace pluck
