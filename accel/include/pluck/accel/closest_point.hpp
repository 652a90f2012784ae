// Where points lie in relation to a mesh.
//
// Points are in the mesh's coordinates, its origin included. A batch runs on all threads, and
// throws InputError if its spans differ in size. These queries work with any preset; on first use
// they build what the tree lacks for them, and keep it.
#pragma once

#include <cstdint>
#include <limits>
#include <span>

#include <pluck/accel/proximity_tree.hpp>
#include <pluck/accel/vec.hpp>

namespace pluck {

struct ClosestPointRequest {
    /// Whether the distance is negative for a point that is `inside`.
    bool signed_distance = false;
    /// Points this far from the surface or further give an empty result. Not negative or NaN.
    double max_distance = std::numeric_limits<double>::infinity();
};

/// A new one is empty, which is the answer for a mesh with no triangles, and for a point that is
/// not finite or is more than 1e18 from the mesh's origin.
struct ClosestPoint {
    double distance = std::numeric_limits<double>::infinity();
    Vec3d point;
    std::uint32_t triangle = no_triangle;
};

ClosestPoint closest_point(const ProximityTree& tree, Vec3d point,
                           const ClosestPointRequest& request = {});

void closest_points(const ProximityTree& tree, std::span<const Vec3d> points,
                    std::span<ClosestPoint> results, const ClosestPointRequest& request = {});

/// Whether the surface winds around the point more than half a turn, in either sense, so that
/// neither small holes nor an inside-out mesh change the answer. Neighbouring triangles must agree
/// on which side is the front. A point on the surface may give either answer.
bool inside(const ProximityTree& tree, Vec3d point);

/// Sets each flag to 1 if its point is inside, else to 0.
void inside(const ProximityTree& tree, std::span<const Vec3d> points,
            std::span<std::uint8_t> flags);

}  // namespace pluck
