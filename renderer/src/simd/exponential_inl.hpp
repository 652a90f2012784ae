// The exponential and the logarithm, from operations that give the same bits everywhere.
#if defined(PLUCK_RENDERER_EXPONENTIAL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_EXPONENTIAL_INL
#undef PLUCK_RENDERER_EXPONENTIAL_INL
#else
#define PLUCK_RENDERER_EXPONENTIAL_INL
#endif

#include <numbers>

#include "simd/lanes_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

HWY_INLINE UInt bits_of(Float a) {
    return hn::BitCast(UIntTag(), a.raw);
}

HWY_INLINE Float from_bits(UInt a) {
    return hn::BitCast(FloatTag(), a.raw);
}

/// The whole part of the binary logarithm, for a positive normal number.
HWY_INLINE Float exponent_of(Float a) {
    return to_float(bits_of(a) >> 23) - 127;
}

/// For a whole number from -126 to 127.
HWY_INLINE Float power_of_two(Float exponent) {
    return from_bits(to_index(exponent + 127) << 23);
}

/// Within 1e-5 of itself. It stays between exp(-80) and exp(80).
HWY_NOINLINE inline Float exp(Float a) {
    constexpr float ln2 = std::numbers::ln2_v<float>;
    a = clamp(a, -80, 80);
    const Float twos = floor(a * (1 / ln2) + 0.5f), r = a - twos * ln2;
    const Float high = 1.f / 6 + r * (1.f / 24 + r * (1.f / 120 + r * (1.f / 720)));
    return (1 + r * (1 + r * (0.5f + r * high))) * power_of_two(twos);
}

/// By the series of the inverse hyperbolic tangent. Anything below 1e-30 counts as that.
HWY_NOINLINE inline Float log(Float a) {
    a = max(a, 1e-30f);
    const Float twos = exponent_of(a * std::numbers::sqrt2_v<float>);
    const Float near_one = a * power_of_two(-twos);
    const Float t = (near_one - 1) / (near_one + 1), t2 = t * t;
    return twos * std::numbers::ln2_v<float> +
           t * (2 + t2 * (2.f / 3 + t2 * (2.f / 5 + t2 * (2.f / 7))));
}

/// For a base that is not negative.
HWY_INLINE Float pow(Float base, Float exponent) {
    return exp(log(base) * exponent);
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
