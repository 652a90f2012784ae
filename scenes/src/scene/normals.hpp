// The form in which a shape keeps its normals.
#pragma once

#include <pluck/accel/vec.hpp>

namespace pluck::scenes {

/// Zero, which stands for the triangle's own normal, if it has no direction.
inline Vec3f unit_or_zero(Vec3d normal) {
    const Vec3d unit = normal / length(normal);
    return is_finite(unit) ? Vec3f(unit) : Vec3f{};
}

}  // namespace pluck::scenes
