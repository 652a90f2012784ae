// Four lanes in the compiler's own vectors, for code that is not compiled per instruction set.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>

#include <pluck/accel/vec.hpp>

namespace pluck::accel {

using Float4 = float __attribute__((vector_size(16)));
using Int4 = std::int32_t __attribute__((vector_size(16)));

inline Float4 splat(float value) {
    return Float4{value, value, value, value};
}

inline Float4 to_float4(Vec3f v) {
    return Float4{v.x, v.y, v.z, 0};
}

/// The x, the y and the z of four points.
[[gnu::always_inline]] inline std::array<Float4, 3> by_axis(const Vec3f& p, const Vec3f& q,
                                                            const Vec3f& r, const Vec3f& s) {
    // Two overlapping pairs cover a point without reading past its end.
    const auto pair_at = [](const Vec3f& point, std::size_t axis) {
        double pair = 0;
        std::memcpy(&pair, reinterpret_cast<const std::byte*>(&point) + axis * sizeof(float),
                    sizeof(pair));
        return pair;
    };
    const auto pairs = [&](const Vec3f& first, const Vec3f& second, std::size_t axis) {
        using Double2 = double __attribute__((vector_size(16)));
        return std::bit_cast<Float4>(Double2{pair_at(first, axis), pair_at(second, axis)});
    };
    const Float4 low_xy = pairs(p, q, 0), high_xy = pairs(r, s, 0);
    const Float4 low_yz = pairs(p, q, 1), high_yz = pairs(r, s, 1);
    return {__builtin_shufflevector(low_xy, high_xy, 0, 2, 4, 6),
            __builtin_shufflevector(low_xy, high_xy, 1, 3, 5, 7),
            __builtin_shufflevector(low_yz, high_yz, 1, 3, 5, 7)};
}

}  // namespace pluck::accel
