// A locally least move that frees two meshes of any shape.
#pragma once

#include "proximity/depth/overlap.hpp"

namespace pluck::accel {

/// `hull_move` parts their convex hulls, and the answer is no longer than that.
Vec3d local_depth(const Overlap& overlap, Vec3d hull_move);

}  // namespace pluck::accel
