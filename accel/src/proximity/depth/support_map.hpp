// The corner of a mesh that lies furthest in a direction: all that is needed of its convex hull.
#pragma once

#include <vector>

#include "proximity/depth/point_scan.hpp"
#include "proximity/wide/layout/precise_leaves.hpp"

namespace pluck::accel {

/// Points are relative to the mesh's origin. The mesh need not be convex.
class SupportMap {
public:
    /// Of a single point at zero.
    SupportMap() : blocks_(1) {}

    /// Refers to the leaves, which must outlive it.
    SupportMap(const Mesh& mesh, const PreciseLeaves& leaves);

    /// Takes a unit vector.
    Vec3d furthest(Vec3d direction) const;

    /// That of the mesh's bounds.
    Vec3d center() const { return center_; }

private:
    // A small mesh is scanned in SIMD. A large one has no blocks, and is searched through its BVH.
    // Climbing along edges would stall on flat faces whose corners were rounded.
    std::vector<PointBlock> blocks_;
    const PreciseLeaves* leaves_ = nullptr;
    Vec3d center_;
};

}  // namespace pluck::accel
