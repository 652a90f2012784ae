// Keeps rays from slipping between instances.
//
// Each instance rounds a ray to its own frame, so two that share an edge may each see it pass on
// the other's side. A ray that only just misses a triangle is therefore tested again, unrounded.
#pragma once

#include <array>

#include "rays/instances/placement.hpp"

namespace pluck::accel {

/// Rounding moves a sheared corner by less than this share of the magnitudes of the ray's origin
/// and of the corner relative to it: 16 roundings, for the change of frame, the shear, and the
/// allowance of `intersect_at_seam`.
inline constexpr float seam_error = 0x1p-20f;

/// Sets t, u and v and returns true if `ray`, in the tree's frame, meets a placed triangle or comes
/// within the rounding of its corners to floats. Boxes are padded by more than that.
bool intersect_at_seam(const Placement& placement, const Ray& ray,
                       const std::array<Vec3f, 3>& corners, Hit& hit);

}  // namespace pluck::accel
