// Rounding that never shrinks a volume.
#pragma once

#include <bit>
#include <cstdint>

#include <pluck/accel/vec.hpp>

namespace pluck::accel {

/// For a value that is widened again to see what the rounding cost. Without the volatile, GCC 12's
/// vectoriser drops a pair of conversions to float and back as if they changed nothing.
inline float float_nearest(double x) {
    const volatile auto nearest = static_cast<float>(x);
    return nearest;
}

inline Vec3f float_nearest(Vec3d v) {
    return {float_nearest(v.x), float_nearest(v.y), float_nearest(v.z)};
}

/// The least float that is not below `x`.
inline float float_above(double x) {
    const float nearest = float_nearest(x);
    if (nearest >= x) return nearest;
    return std::bit_cast<float>(std::bit_cast<std::int32_t>(nearest) + (x > 0 ? 1 : -1));
}

inline float float_below(double x) {
    return -float_above(-x);
}

inline Vec3f float_above(Vec3d v) {
    return {float_above(v.x), float_above(v.y), float_above(v.z)};
}

}  // namespace pluck::accel
