// Continuous collision: whether a mesh touches another on its way between two poses, and when.
//
// The first mesh stays in place. The second goes from one pose at time 0 to the next at time 1, as
// `pose_between` says. Poses, presets, errors and threads are as in proximity.hpp.
#pragma once

#include <span>
#include <vector>

#include <pluck/accel/proximity.hpp>

namespace pluck {

/// The pose at `time` of a motion from `from` to `to`. The point (0, 0, 0) of the mesh's own
/// coordinates, wherever `Mesh::origin` is, moves in a straight line at a steady speed. The mesh
/// turns steadily about a fixed direction through that point, the shorter way. Half a turn, to
/// within 1e-6 radians, goes counter-clockwise about the direction whose largest component is
/// positive. Throws InputError if a pose is not rigid or the time is not finite.
Transform pose_between(const Transform& from, const Transform& to, double time);

/// Default-constructed: asks when the surfaces first touch.
struct MotionRequest {
    /// Meshes that are no further apart than this touch. A query throws InputError if it is
    /// negative or NaN.
    double tolerance = 0;
    /// Whether a mesh that starts wholly inside the other collides, as in `ProximityOptions`.
    bool solid = false;
};

/// Default-constructed: the whole motion is free.
struct MotionResult {
    bool collides = false;
    /// Never later than the first contact, and 0 if `collide` finds one at the start. The gap that
    /// is left at this time exceeds the tolerance only by rounding: about 1e-13 of the coordinates
    /// or, where a turning mesh keeps grazing the other, 1e-8 of the way that it travels. Meshes
    /// that pass as closely as that may count as touching.
    double time = 1;
    /// Where they touch at that time, on the first mesh and in the world's frame.
    Vec3d point;
    /// A unit vector from the first mesh to the second there. Zero if they collide at the start.
    Vec3d normal;
    /// Both are `no_triangle` if one solid starts inside the other.
    TrianglePair triangles;
    ProximityCost cost;
};

/// The first contact of `b` with `a` on its way from `from` to `to`. No obstacle is too thin, and
/// no motion too fast. Runs on the calling thread, and on trees of the default preset, which any
/// other builds on first use.
MotionResult collide_continuous(const ProximityTree& a, const Transform& pose_a,
                                const ProximityTree& b, const Transform& from, const Transform& to,
                                const MotionRequest& request = {});

/// `collide_continuous` for each step from one pose of `path` to the next: one result fewer than
/// there are poses, or none. Runs on all threads. The error for a pose that is not rigid gives its
/// index.
std::vector<MotionResult> collide_along(const ProximityTree& a, const Transform& pose_a,
                                        const ProximityTree& b, std::span<const Transform> path,
                                        const MotionRequest& request = {});

}  // namespace pluck
