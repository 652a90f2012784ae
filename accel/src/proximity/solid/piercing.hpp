// The triangles that a segment passes through, for segments that are in general position.
#pragma once

#include <cstdint>
#include <functional>

#include "proximity/wide/layout/precise_leaves.hpp"

namespace pluck::accel {

/// Calls `visit` with each triangle, and 1 if the segment goes from its back to its front, else -1.
/// Points are relative to the mesh's origin.
void for_each_pierced(const PreciseLeaves& leaves, Vec3d from, Vec3d to,
                      const std::function<void(std::uint32_t, int)>& visit);

}  // namespace pluck::accel
