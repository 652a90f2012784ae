// Shortening a move that frees two meshes until the surfaces are in the way.
#pragma once

#include "proximity/depth/overlap.hpp"

namespace pluck::accel {

/// Whether a move frees the meshes by more than the luck of rounding, so that B can slide from it.
bool leaves_room(const Overlap& overlap, Vec3d move);

/// Takes a move that leaves room, and gives a free one that is no longer. No move near that is
/// shorter and free, unless it balances on a ridge.
Vec3d descend(const Overlap& overlap, Vec3d move);

}  // namespace pluck::accel
