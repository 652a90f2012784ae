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

// With emulated lanes each operation is a loop. Inlined everywhere, those would take longer to
// compile than all the real instruction sets together, for processors that have none of them.
#undef PLUCK_LANEWISE
#if HWY_TARGET == HWY_EMU128
#define PLUCK_LANEWISE HWY_NOINLINE inline
#else
#define PLUCK_LANEWISE HWY_INLINE
#endif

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

PLUCK_LANEWISE Bool operator&(Bool a, Bool b) {
    return {hn::And(a.raw, b.raw)};
}
PLUCK_LANEWISE Bool operator|(Bool a, Bool b) {
    return {hn::Or(a.raw, b.raw)};
}
PLUCK_LANEWISE Bool operator!(Bool a) {
    return {hn::Not(a.raw)};
}
PLUCK_LANEWISE bool any(Bool a) {
    return !hn::AllFalse(FloatTag(), a.raw);
}
PLUCK_LANEWISE bool all(Bool a) {
    return hn::AllTrue(FloatTag(), a.raw);
}

struct Float {
    hn::Vec<FloatTag> raw;

    Float() = default;
    HWY_INLINE Float(hn::Vec<FloatTag> vector) : raw(vector) {}
    HWY_INLINE Float(float value) : raw(hn::Set(FloatTag(), value)) {}
};

PLUCK_LANEWISE Float operator-(Float a) {
    return hn::Neg(a.raw);
}
PLUCK_LANEWISE Float operator+(Float a, Float b) {
    return a.raw + b.raw;
}
PLUCK_LANEWISE Float operator-(Float a, Float b) {
    return a.raw - b.raw;
}
PLUCK_LANEWISE Float operator*(Float a, Float b) {
    return a.raw * b.raw;
}
PLUCK_LANEWISE Float operator/(Float a, Float b) {
    return a.raw / b.raw;
}
PLUCK_LANEWISE Bool operator<(Float a, Float b) {
    return {a.raw < b.raw};
}
PLUCK_LANEWISE Bool operator>(Float a, Float b) {
    return {a.raw > b.raw};
}
PLUCK_LANEWISE Float min(Float a, Float b) {
    return hn::Min(a.raw, b.raw);
}
PLUCK_LANEWISE Float max(Float a, Float b) {
    return hn::Max(a.raw, b.raw);
}
PLUCK_LANEWISE Float clamp(Float a, Float low, Float high) {
    return min(max(a, low), high);
}
PLUCK_LANEWISE Float abs(Float a) {
    return hn::Abs(a.raw);
}
PLUCK_LANEWISE Float floor(Float a) {
    return hn::Floor(a.raw);
}
PLUCK_LANEWISE Float copysign(Float a, Float sign) {
    return hn::CopySign(a.raw, sign.raw);
}
PLUCK_LANEWISE Float square(Float a) {
    return a * a;
}
/// Of a negative number, 0.
PLUCK_LANEWISE Float sqrt(Float a) {
    return hn::Sqrt(max(a, 0).raw);
}
PLUCK_LANEWISE Float mix(Float a, Float b, Float t) {
    return a + (b - a) * t;
}
PLUCK_LANEWISE Float select(Bool test, Float yes, Float no) {
    return hn::IfThenElse(test.raw, yes.raw, no.raw);
}

struct UInt {
    hn::Vec<UIntTag> raw;

    UInt() = default;
    HWY_INLINE UInt(hn::Vec<UIntTag> vector) : raw(vector) {}
    HWY_INLINE UInt(std::uint32_t value) : raw(hn::Set(UIntTag(), value)) {}
};

PLUCK_LANEWISE UInt operator+(UInt a, UInt b) {
    return a.raw + b.raw;
}
PLUCK_LANEWISE UInt operator*(UInt a, UInt b) {
    return a.raw * b.raw;
}
PLUCK_LANEWISE UInt operator&(UInt a, UInt b) {
    return hn::And(a.raw, b.raw);
}
PLUCK_LANEWISE UInt operator|(UInt a, UInt b) {
    return hn::Or(a.raw, b.raw);
}
PLUCK_LANEWISE UInt operator^(UInt a, UInt b) {
    return hn::Xor(a.raw, b.raw);
}
PLUCK_LANEWISE UInt operator<<(UInt a, int bits) {
    return hn::ShiftLeftSame(a.raw, bits);
}
PLUCK_LANEWISE UInt operator>>(UInt a, int bits) {
    return hn::ShiftRightSame(a.raw, bits);
}
PLUCK_LANEWISE Bool same(UInt a, UInt b) {
    return {hn::RebindMask(FloatTag(), a.raw == b.raw)};
}
/// Whether any of the bits is set.
PLUCK_LANEWISE Bool has(UInt a, std::uint32_t bits) {
    return !same(a & bits, 0u);
}
PLUCK_LANEWISE UInt select_index(Bool test, UInt yes, UInt no) {
    return hn::IfThenElse(hn::RebindMask(UIntTag(), test.raw), yes.raw, no.raw);
}

/// Both conversions are for numbers from 0 to 2^31.
PLUCK_LANEWISE Float to_float(UInt a) {
    return hn::ConvertTo(FloatTag(), hn::BitCast(IntTag(), a.raw));
}
PLUCK_LANEWISE UInt to_index(Float a) {
    return hn::BitCast(UIntTag(), hn::ConvertTo(IntTag(), a.raw));
}

struct Float2 {
    Float x, y;
};

struct Float3 {
    Float x, y, z;
};

PLUCK_LANEWISE Float3 splat(Float a) {
    return {a, a, a};
}
PLUCK_LANEWISE Float3 splat(Vec3f a) {
    return {a.x, a.y, a.z};
}
PLUCK_LANEWISE Float3 operator-(const Float3& a) {
    return {-a.x, -a.y, -a.z};
}
PLUCK_LANEWISE Float3 operator+(const Float3& a, const Float3& b) {
    return {a.x + b.x, a.y + b.y, a.z + b.z};
}
PLUCK_LANEWISE Float3 operator-(const Float3& a, const Float3& b) {
    return {a.x - b.x, a.y - b.y, a.z - b.z};
}
PLUCK_LANEWISE Float3 operator*(const Float3& a, const Float3& b) {
    return {a.x * b.x, a.y * b.y, a.z * b.z};
}
PLUCK_LANEWISE Float3 operator*(const Float3& a, Float s) {
    return {a.x * s, a.y * s, a.z * s};
}
PLUCK_LANEWISE Float3 operator/(const Float3& a, Float s) {
    return a * (1 / s);
}
PLUCK_LANEWISE Float3 abs(const Float3& a) {
    return {abs(a.x), abs(a.y), abs(a.z)};
}
PLUCK_LANEWISE Float dot(const Float3& a, const Float3& b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}
PLUCK_LANEWISE Float3 cross(const Float3& a, const Float3& b) {
    return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
PLUCK_LANEWISE Float3 normalize(const Float3& a) {
    return a / sqrt(dot(a, a));
}
PLUCK_LANEWISE Float max_component(const Float3& a) {
    return max(a.x, max(a.y, a.z));
}
PLUCK_LANEWISE Float3 select(Bool test, const Float3& yes, const Float3& no) {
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
