#pragma once

#include <pluck/accel/box.hpp>

namespace pluck::accel {

/// Zero for an empty box. In double, where the largest and smallest meshes stay in range.
inline double surface_area(const Box3f& box) {
    if (box.empty()) return 0;
    const Vec3d size(box.size());
    return 2 * (size.x * size.y + size.y * size.z + size.z * size.x);
}

}  // namespace pluck::accel
