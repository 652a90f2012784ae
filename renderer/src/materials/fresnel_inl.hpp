// Fresnel reflectance: exact for dielectrics and conductors, and by Schlick's approximation.
#if defined(PLUCK_RENDERER_FRESNEL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_FRESNEL_INL
#undef PLUCK_RENDERER_FRESNEL_INL
#else
#define PLUCK_RENDERER_FRESNEL_INL
#endif

#include "simd/lanes_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

HWY_INLINE Float schlick_weight(Float cosine) {
    return square(square(1 - cosine)) * (1 - cosine);
}

HWY_INLINE Float3 fresnel_schlick(const Float3& f0, const Float3& f90, Float cosine) {
    return f0 + (f90 - f0) * schlick_weight(cosine);
}

/// The cosine of the refracted direction, by Snell's law; 0 under total internal reflection.
HWY_INLINE Float refracted_cosine(Float cosine, Float eta) {
    return sqrt(1 - (1 - square(cosine)) / square(eta));
}

/// Schlick's curve for glass. It is of the angle on the rarer side, if there is one.
HWY_INLINE Float3 fresnel_schlick_glass(const Float3& f0, Float f90, Float cosine, Float eta) {
    const Float outer = select(eta < 1, refracted_cosine(cosine, eta), cosine);
    return select(outer > 0, fresnel_schlick(f0, splat(f90), outer), splat(1));
}

/// The share of unpolarised light that a dielectric reflects.
HWY_INLINE Float fresnel_dielectric(Float cosine, Float eta) {
    const Float cos_t = refracted_cosine(cosine, eta);
    return 0.5f * (square((cosine - eta * cos_t) / (cosine + eta * cos_t)) +
                   square((eta * cosine - cos_t) / (eta * cosine + cos_t)));
}

/// The same for a conductor of index `eta` + i `k`, by Born and Wolf's real form.
HWY_NOINLINE inline Float fresnel_conductor(Float cosine, Float eta, Float k) {
    const Float cos2 = square(cosine), sin2 = 1 - cos2;
    // a + ib is the root of the squared index less the squared sine.
    const Float real = square(eta) - square(k) - sin2;
    const Float modulus = sqrt(square(real) + square(2 * eta * k));
    const Float twice_a_cos = sqrt(2 * (modulus + real)) * cosine;
    const Float perpendicular = (modulus + cos2 - twice_a_cos) / (modulus + cos2 + twice_a_cos);
    const Float even = max(modulus * cos2 + square(sin2), 1e-30f), odd = twice_a_cos * sin2;
    return clamp(0.5f * perpendicular * (1 + (even - odd) / (even + odd)), 0, 1);
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
