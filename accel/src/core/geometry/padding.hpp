// The margins that keep a box test from rejecting a ray that the triangle test would accept.
//
// Rounding in both tests has a part that grows with the box and a part that grows with the distance
// from the ray's origin. The first is built into the boxes, the second is a factor in the
// traversal.
#pragma once

#include <pluck/accel/box.hpp>

namespace pluck::accel {

/// A box is hit if its entry distance is at most this factor times its exit distance or the
/// nearest hit so far: 16 roundings, for the two slabs (4), the shear (8) and the hit's t (4).
inline constexpr float distance_slack = 1 + 0x1p-20f;

/// Sixteen roundings of the box's size, and four of its coordinates.
inline Vec3f rounding_margin(const Box3f& box) {
    const float of_size = max_component(box.size()) * 0x1p-20f;
    return max(-box.lower, box.upper) * 0x1p-22f + Vec3f{of_size, of_size, of_size};
}

inline Box3f padded(const Box3f& box) {
    if (box.empty()) return box;
    const Vec3f margin = rounding_margin(box);
    return {box.lower - margin, box.upper + margin};
}

}  // namespace pluck::accel
