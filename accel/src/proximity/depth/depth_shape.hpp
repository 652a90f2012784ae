// What penetration queries need to know of one mesh.
#pragma once

#include "proximity/depth/support_map.hpp"
#include "proximity/solid/solid.hpp"

namespace pluck::accel {

struct DepthShape {
    /// Refers to the leaves, which must outlive it.
    DepthShape(const Mesh& mesh, const PreciseLeaves& leaves, const Solid& solid);

    SupportMap hull;
    bool has_inside;
    /// In a mesh that counts as convex, no point of the surface is deeper in the hull than this.
    double deepest_dent;
    bool convex;
};

}  // namespace pluck::accel
