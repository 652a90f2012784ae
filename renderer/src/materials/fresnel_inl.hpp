// Fresnel reflectance: exact for dielectrics, and by Schlick's approximation.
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

/// The cosine of the refracted direction, by Snell's law; 0 under total internal reflection.
HWY_INLINE Float refracted_cosine(Float cosine, Float eta) {
    return sqrt(1 - (1 - square(cosine)) / square(eta));
}

/// The share of unpolarised light that a dielectric reflects.
HWY_INLINE Float fresnel_dielectric(Float cosine, Float eta) {
    const Float cos_t = refracted_cosine(cosine, eta);
    return 0.5f * (square((cosine - eta * cos_t) / (cosine + eta * cos_t)) +
                   square((eta * cosine - cos_t) / (eta * cosine + cos_t)));
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
