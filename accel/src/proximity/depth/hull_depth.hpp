// The least move that parts the convex hulls of two meshes.
#pragma once

#include <optional>

#include <pluck/accel/transform.hpp>

#include "proximity/depth/support_map.hpp"

namespace pluck::accel {

/// In the frame of A's stored vertices.
struct HullDepth {
    /// How far the hulls' projections on the normal overlap. If it is negative they are at least
    /// that far apart, and the normal need not be the best.
    double depth;
    Vec3d normal;
    /// The point of A that the move brings B to, if the hulls overlap and are not both flat.
    std::optional<Vec3d> witness;
};

/// No corner of either is further than `reach` from zero. The depth exceeds the least by no more
/// than `2^-41 * reach`.
HullDepth hull_depth(const SupportMap& a, const SupportMap& b, const Transform& b_to_a,
                     double reach);

}  // namespace pluck::accel
