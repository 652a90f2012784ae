// Shortening a move that frees two meshes until the surfaces are in the way.
#pragma once

#include "proximity/depth/overlap.hpp"

namespace pluck::accel {

/// Takes a move that frees the meshes, and gives another that is no longer. No move near that is
/// shorter and free, unless it balances on a ridge.
Vec3d descend(const Overlap& overlap, Vec3d move);

}  // namespace pluck::accel
