// Two meshes that collide, as the search for a move that frees them sees them.
#pragma once

#include <functional>
#include <vector>

#include "proximity/common/pair_query.hpp"
#include "proximity/solid/solid.hpp"

namespace pluck::accel {

/// A move is a translation of B in the frame of A's stored vertices.
struct Overlap {
    struct Body {
        const Mesh& mesh;
        const PreciseLeaves& leaves;
        const Solid* solid;  ///< Null for a mesh that is only a surface.
    };

    const PairQuery& placed;
    Body a, b;
    /// The gap that a move leaves, which is well above all rounding.
    double clearance;
    /// Whether the exact queries find the meshes apart after a move.
    std::function<bool(Vec3d)> frees;
    /// Some of the pairs that touch after a move.
    std::function<std::vector<TrianglePair>(Vec3d)> contacts;
};

}  // namespace pluck::accel
