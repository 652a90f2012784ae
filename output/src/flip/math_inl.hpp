// Arithmetic on vectors. Nothing is fused, so every instruction set gives the same bits.
#if defined(PLUCK_OUTPUT_FLIP_MATH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_OUTPUT_FLIP_MATH_INL
#undef PLUCK_OUTPUT_FLIP_MATH_INL
#else
#define PLUCK_OUTPUT_FLIP_MATH_INL
#endif

#include <hwy/highway.h>

#include <array>
#include <cstdint>

HWY_BEFORE_NAMESPACE();
namespace pluck::output::flip::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::ScalableTag<float>;
using IntTag = hn::ScalableTag<std::int32_t>;
using Vec = hn::Vec<Tag>;

inline constexpr int lanes = static_cast<int>(hn::MaxLanes(Tag()));

HWY_INLINE Vec all(float value) {
    return hn::Set(Tag(), value);
}
HWY_INLINE Vec load(const float* values) {
    return hn::LoadU(Tag(), values);
}
HWY_INLINE void store(float* values, Vec vector) {
    hn::StoreU(vector, Tag(), values);
}
HWY_INLINE Vec saturate(Vec x) {
    return hn::Min(hn::Max(x, all(0)), all(1));
}
HWY_INLINE Vec length(Vec x, Vec y) {
    return hn::Sqrt(x * x + y * y);
}
HWY_INLINE Vec mix(const std::array<float, 3>& shares, Vec a, Vec b, Vec c) {
    return all(shares[0]) * a + all(shares[1]) * b + all(shares[2]) * c;
}

/// To about six digits, for x from 0 on and an exponent from 0 to 1. 0 to any power is 0. A dozen
/// inlined copies would take minutes to compile under the sanitizers.
HWY_NOINLINE inline Vec power(Vec x, Vec exponent) {
    // x is 2^n m, with m within a factor of root 2 of 1, and ln m is 2 atanh((m - 1) / (m + 1)).
    constexpr std::int32_t bits_of_root_half = 0x3f3504f3;
    const auto bits = hn::BitCast(IntTag(), hn::Max(x, all(1e-30f)));
    const auto n = hn::ShiftRight<23>(bits - hn::Set(IntTag(), bits_of_root_half));
    const Vec m = hn::BitCast(Tag(), bits - hn::ShiftLeft<23>(n));
    const Vec t = (m - all(1)) / (m + all(1)), t2 = t * t;
    const Vec ln_m =
        t * (all(2) + t2 * (all(2.0f / 3) + t2 * (all(2.0f / 5) + t2 * all(2.0f / 7))));

    constexpr float ln_2 = 0.69314718f;
    const Vec log2 = exponent * (hn::ConvertTo(Tag(), n) + ln_m * all(1 / ln_2));
    const Vec whole = hn::Floor(log2 + all(0.5f)), rest = (log2 - whole) * all(ln_2);
    Vec series = all(1);
    for (int k = 6; k > 0; --k) series = all(1) + rest * series * all(1.0f / k);
    const auto scaled =
        hn::BitCast(IntTag(), series) + hn::ShiftLeft<23>(hn::ConvertTo(IntTag(), whole));
    return hn::IfThenElseZero(x > all(0), hn::BitCast(Tag(), scaled));
}

}  // namespace pluck::output::flip::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
