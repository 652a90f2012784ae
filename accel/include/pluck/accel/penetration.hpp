// Penetration depth: how far one solid must move to be free of another.
//
// A mesh fills the space that it encloses, so one that lies wholly inside the other collides with
// it. A mesh for which `has_inside` in closest_point.hpp is false is a surface, which must be
// cleared but holds nothing. Poses, presets, errors and threads are as in proximity.hpp.
#pragma once

#include <span>
#include <vector>

#include <pluck/accel/proximity.hpp>

namespace pluck {

/// Default-constructed: the meshes are apart.
struct PenetrationResult {
    bool collides = false;
    /// Adding `normal * depth` to the translation of the second pose frees the meshes. Since
    /// touching counts as colliding, the depth includes a margin for rounding: about 1e-13 of the
    /// meshes' size if both are convex, and 1e-11 otherwise.
    ///
    /// If both are convex, no shorter move frees them. Otherwise it is the shortest that a search
    /// from several starts finds, and a local minimum: no move near it is both shorter and free.
    double depth = 0;
    /// A unit vector in the world's frame.
    Vec3d normal;
    /// A point of both meshes in the world's frame, before the move: midway between `point_a` and
    /// `point_b` if both solids hold that.
    Vec3d point;
    /// The points of the two surfaces that the move brings together, also before it.
    Vec3d point_a, point_b;
};

/// Runs on the calling thread. On first use a tree builds what it lacks, and keeps it.
PenetrationResult penetration(const ProximityTree& a, const Transform& pose_a,
                              const ProximityTree& b, const Transform& pose_b);

/// `penetration` for each pose of `b`, as `collide_each`.
std::vector<PenetrationResult> penetration_each(const ProximityTree& a, const Transform& pose_a,
                                                const ProximityTree& b,
                                                std::span<const Transform> poses_b);

/// Whether the mesh is closed, holds space, and has no dent deeper than the rounding of floats
/// explains. It need not be welded, and its triangles may face either way.
bool is_convex(const ProximityTree& tree);

}  // namespace pluck
