// Highway vectors wrapped as numbers, so that kernels read like scalar code.
//
// Every operation here is correctly rounded and none is fused, so a lane holds the same bits on
// every instruction set, whatever its neighbours hold.
#if defined(PLUCK_RENDERER_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_LANES_INL
#undef PLUCK_RENDERER_LANES_INL
#else
#define PLUCK_RENDERER_LANES_INL
#endif

#include <hwy/highway.h>

#include <cstdint>

#include <pluck/accel/vec.hpp>

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using FloatTag = hn::ScalableTag<float>;
using IntTag = hn::ScalableTag<std::int32_t>;
using UIntTag = hn::ScalableTag<std::uint32_t>;

inline constexpr std::size_t lanes = hn::MaxLanes(FloatTag());

struct Bool {
    hn::Mask<FloatTag> raw;
};

HWY_INLINE Bool operator&(Bool a, Bool b) {
    return {hn::And(a.raw, b.raw)};
}
HWY_INLINE Bool operator|(Bool a, Bool b) {
    return {hn::Or(a.raw, b.raw)};
}
HWY_INLINE Bool operator!(Bool a) {
    return {hn::Not(a.raw)};
}
HWY_INLINE bool any(Bool a) {
    return !hn::AllFalse(FloatTag(), a.raw);
}
HWY_INLINE bool all(Bool a) {
    return hn::AllTrue(FloatTag(), a.raw);
}

struct Float {
    hn::Vec<FloatTag> raw;

    Float() = default;
    HWY_INLINE Float(hn::Vec<FloatTag> vector) : raw(vector) {}
    HWY_INLINE Float(float value) : raw(hn::Set(FloatTag(), value)) {}
};

HWY_INLINE Float operator-(Float a) {
    return hn::Neg(a.raw);
}
HWY_INLINE Float operator+(Float a, Float b) {
    return a.raw + b.raw;
}
HWY_INLINE Float operator-(Float a, Float b) {
    return a.raw - b.raw;
}
HWY_INLINE Float operator*(Float a, Float b) {
    return a.raw * b.raw;
}
HWY_INLINE Float operator/(Float a, Float b) {
    return a.raw / b.raw;
}
HWY_INLINE Bool operator<(Float a, Float b) {
    return {a.raw < b.raw};
}
HWY_INLINE Bool operator>(Float a, Float b) {
    return {a.raw > b.raw};
}
HWY_INLINE Float min(Float a, Float b) {
    return hn::Min(a.raw, b.raw);
}
HWY_INLINE Float max(Float a, Float b) {
    return hn::Max(a.raw, b.raw);
}
HWY_INLINE Float clamp(Float a, Float low, Float high) {
    return min(max(a, low), high);
}
HWY_INLINE Float abs(Float a) {
    return hn::Abs(a.raw);
}
HWY_INLINE Float floor(Float a) {
    return hn::Floor(a.raw);
}
HWY_INLINE Float copysign(Float a, Float sign) {
    return hn::CopySign(a.raw, sign.raw);
}
HWY_INLINE Float square(Float a) {
    return a * a;
}
/// Of a negative number, 0.
HWY_INLINE Float sqrt(Float a) {
    return hn::Sqrt(max(a, 0).raw);
}
HWY_INLINE Float mix(Float a, Float b, Float t) {
    return a + (b - a) * t;
}
HWY_INLINE Float select(Bool test, Float yes, Float no) {
    return hn::IfThenElse(test.raw, yes.raw, no.raw);
}

struct UInt {
    hn::Vec<UIntTag> raw;

    UInt() = default;
    HWY_INLINE UInt(hn::Vec<UIntTag> vector) : raw(vector) {}
    HWY_INLINE UInt(std::uint32_t value) : raw(hn::Set(UIntTag(), value)) {}
};

HWY_INLINE UInt operator+(UInt a, UInt b) {
    return a.raw + b.raw;
}
HWY_INLINE UInt operator*(UInt a, UInt b) {
    return a.raw * b.raw;
}
HWY_INLINE UInt operator&(UInt a, UInt b) {
    return hn::And(a.raw, b.raw);
}
HWY_INLINE UInt operator|(UInt a, UInt b) {
    return hn::Or(a.raw, b.raw);
}
HWY_INLINE UInt operator^(UInt a, UInt b) {
    return hn::Xor(a.raw, b.raw);
}
HWY_INLINE UInt operator<<(UInt a, int bits) {
    return hn::ShiftLeftSame(a.raw, bits);
}
HWY_INLINE UInt operator>>(UInt a, int bits) {
    return hn::ShiftRightSame(a.raw, bits);
}
HWY_INLINE Bool same(UInt a, UInt b) {
    return {hn::RebindMask(FloatTag(), a.raw == b.raw)};
}
/// Whether any of the bits is set.
HWY_INLINE Bool has(UInt a, std::uint32_t bits) {
    return !same(a & bits, 0u);
}
HWY_INLINE UInt select_index(Bool test, UInt yes, UInt no) {
    return hn::IfThenElse(hn::RebindMask(UIntTag(), test.raw), yes.raw, no.raw);
}

/// Both conversions are for numbers from 0 to 2^31.
HWY_INLINE Float to_float(UInt a) {
    return hn::ConvertTo(FloatTag(), hn::BitCast(IntTag(), a.raw));
}
HWY_INLINE UInt to_index(Float a) {
    return hn::BitCast(UIntTag(), hn::ConvertTo(IntTag(), a.raw));
}

struct Float2 {
    Float x, y;
};

struct Float3 {
    Float x, y, z;
};

HWY_INLINE Float3 splat(Float a) {
    return {a, a, a};
}
HWY_INLINE Float3 splat(Vec3f a) {
    return {a.x, a.y, a.z};
}
HWY_INLINE Float3 operator-(const Float3& a) {
    return {-a.x, -a.y, -a.z};
}
HWY_INLINE Float3 operator+(const Float3& a, const Float3& b) {
    return {a.x + b.x, a.y + b.y, a.z + b.z};
}
HWY_INLINE Float3 operator-(const Float3& a, const Float3& b) {
    return {a.x - b.x, a.y - b.y, a.z - b.z};
}
HWY_INLINE Float3 operator*(const Float3& a, const Float3& b) {
    return {a.x * b.x, a.y * b.y, a.z * b.z};
}
HWY_INLINE Float3 operator*(const Float3& a, Float s) {
    return {a.x * s, a.y * s, a.z * s};
}
HWY_INLINE Float3 operator/(const Float3& a, Float s) {
    return a * (1 / s);
}
HWY_INLINE Float3 abs(const Float3& a) {
    return {abs(a.x), abs(a.y), abs(a.z)};
}
HWY_INLINE Float dot(const Float3& a, const Float3& b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}
HWY_INLINE Float3 cross(const Float3& a, const Float3& b) {
    return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
HWY_INLINE Float3 normalize(const Float3& a) {
    return a / sqrt(dot(a, a));
}
HWY_INLINE Float max_component(const Float3& a) {
    return max(a.x, max(a.y, a.z));
}
HWY_INLINE Float3 select(Bool test, const Float3& yes, const Float3& no) {
    return {select(test, yes.x, no.x), select(test, yes.y, no.y), select(test, yes.z, no.z)};
}

/// The field types of a record with one path in each lane.
struct Packet {
    using Real = Float;
    using Vector = Float3;
    using Index = UInt;
};

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
