// Guessing a short move from where the overlap is deepest.
#pragma once

#include <optional>

#include "proximity/depth/overlap.hpp"

namespace pluck::accel {

/// A move shorter than `limit` that frees the meshes, if this finds one. It does where the free
/// space is too narrow to be hit by chance, as for a peg in its hole.
std::optional<Vec3d> push_out(const Overlap& overlap, double limit);

}  // namespace pluck::accel
