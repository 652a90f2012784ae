// What penetration queries need to know of one mesh.
#pragma once

#include <vector>

#include "proximity/depth/support_map.hpp"
#include "proximity/solid/solid.hpp"

namespace pluck::accel {

/// Points are relative to the mesh's origin.
class DepthShape {
public:
    /// Refers to the leaves and the solid, which must outlive it.
    DepthShape(const Mesh& mesh, const PreciseLeaves& leaves, const Solid& solid);

    const SupportMap& hull() const { return hull_; }

    /// Null for a mesh with no inside, which is only a surface.
    const Solid* solid() const { return solid_; }

    bool convex() const { return convex_; }

    /// In a mesh that counts as convex, no point of the surface is deeper in the hull than this.
    double deepest_dent() const { return 3 * noise_; }

    /// Whether the point is inside, for any that is not within rounding of the surface.
    bool holds(Vec3d point) const;

private:
    SupportMap hull_;
    const Solid* solid_;
    double noise_;
    bool convex_ = false;
    // For a convex mesh of few faces, the poles of their planes about a point inside. Scanning
    // those takes a tenth of the time of a winding number.
    std::vector<PointBlock> poles_;
    Vec3d center_;
};

}  // namespace pluck::accel
