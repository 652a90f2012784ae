// Boxes in two 128-bit registers, for builders.
//
// These are the compiler's own vectors and not Highway's: every processor has 128 bits, so code
// that uses them is compiled once.
#pragma once

#include <bit>
#include <cstdint>
#include <limits>

#include <pluck/accel/box.hpp>

#include "core/simd/float4.hpp"

namespace pluck::accel {

/// Both ignore NaN lanes in `a`.
inline Float4 min4(Float4 a, Float4 b) {
    return a < b ? a : b;
}

inline Float4 max4(Float4 a, Float4 b) {
    return a > b ? a : b;
}

/// The fourth lanes are spare. Default-constructed: empty.
struct SimdBox {
    Float4 lower = splat(std::numeric_limits<float>::infinity());
    Float4 upper = -lower;

    static SimdBox of(const Box3f& box) { return {to_float4(box.lower), to_float4(box.upper)}; }
    Box3f box() const { return {{lower[0], lower[1], lower[2]}, {upper[0], upper[1], upper[2]}}; }

    void extend(Float4 point) { extend({point, point}); }
    void extend(const SimdBox& other) {
        lower = min4(other.lower, lower);
        upper = max4(other.upper, upper);
    }

    SimdBox clipped(const SimdBox& other) const {
        return {max4(lower, other.lower), min4(upper, other.upper)};
    }

    Float4 size() const { return upper - lower; }
    /// Twice the centre, which sorts as well as the centre does.
    Float4 key() const { return lower + upper; }
};

/// What a BVH builder sorts: a box, with the id in a spare lane.
struct BoxPrimitive : SimdBox {
    // These bits make a normal float of any id, so that arithmetic on its lane is not slowed.
    static constexpr std::uint32_t exponent = 0x30000000;

    BoxPrimitive(const SimdBox& bounds, std::uint32_t id) : SimdBox(bounds) {
        lower[3] = std::bit_cast<float>(id | exponent);
    }

    std::uint32_t id() const { return std::bit_cast<std::uint32_t>(lower[3]) & ~exponent; }
};

static_assert(sizeof(BoxPrimitive) == 32);

}  // namespace pluck::accel
