// From the unit square to discs, hemispheres and triangles, and the trigonometry that takes.
#if defined(PLUCK_RENDERER_WARP_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_WARP_INL
#undef PLUCK_RENDERER_WARP_INL
#else
#define PLUCK_RENDERER_WARP_INL
#endif

#include <numbers>

#include "simd/lanes_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

inline constexpr float pi = std::numbers::pi_v<float>;
inline constexpr float below_one = 0x1.fffffep-1f;

/// Taylor's series, within 4e-7 for angles up to pi/4 in size.
HWY_INLINE Float small_sine(Float a) {
    const Float a2 = a * a;
    return a * (1 + a2 * (-1.f / 6 + a2 * (1.f / 120 - a2 * (1.f / 5040))));
}

/// Within 1e-5, by Abramowitz and Stegun's 4.4.49.
HWY_INLINE Float atan2(Float y, Float x) {
    const Float t = min(abs(x), abs(y)) / max(max(abs(x), abs(y)), 1e-30f);
    const Float t2 = t * t;
    Float a = t * (0.9998660f +
                   t2 * (-0.3302995f + t2 * (0.1801410f + t2 * (-0.0851330f + t2 * 0.0208351f))));
    a = select(abs(y) > abs(x), pi / 2 - a, a);
    return copysign(select(x < 0, pi - a, a), y);
}

/// Chooses between two things, and stretches what is left of `u` back over [0, 1).
HWY_INLINE Bool choose_first(Float& u, Float probability) {
    const Bool first = u < probability;
    u = min(select(first, u, u - probability) / select(first, probability, 1 - probability),
            below_one);
    return first;
}

/// Uniform on the unit disc, by Shirley and Chiu's concentric map, which keeps strata compact.
HWY_INLINE Float2 square_to_disc(const Float2& u) {
    const Float x = 2 * u.x - 1, y = 2 * u.y - 1;
    const Bool wide = abs(x) > abs(y);
    const Float radius = select(wide, x, y);
    const Float sine = small_sine(pi / 4 * select(wide, y, x) / select(abs(radius) > 0, radius, 1));
    const Float along = radius * sqrt(1 - sine * sine), across = radius * sine;
    return {select(wide, along, across), select(wide, across, along)};
}

/// Around +z, with density z / pi.
HWY_INLINE Float3 disc_to_cosine_hemisphere(const Float2& disc) {
    return {disc.x, disc.y, sqrt(1 - square(disc.x) - square(disc.y))};
}

/// Uniform on a triangle, as the weights of its second and third corners: Heitz, "A Low-Distortion
/// Map Between Triangle and Square" (2019).
HWY_INLINE Float2 square_to_triangle(const Float2& u) {
    const Float half = 0.5f * min(u.x, u.y);
    return {u.x - half, u.y - half};
}

struct Frame {
    Float3 x, y, z;
};

/// Duff and others, "Building an Orthonormal Basis, Revisited" (2017).
HWY_INLINE Frame frame_around(const Float3& z) {
    const Float sign = copysign(1, z.z);
    const Float a = -1 / (sign + z.z), b = z.x * z.y * a;
    return {{1 + sign * z.x * z.x * a, sign * b, -sign * z.x}, {b, sign + z.y * z.y * a, -z.y}, z};
}

HWY_INLINE Float3 to_world(const Frame& frame, const Float3& v) {
    return frame.x * v.x + frame.y * v.y + frame.z * v.z;
}

HWY_INLINE Float3 to_local(const Frame& frame, const Float3& v) {
    return {dot(frame.x, v), dot(frame.y, v), dot(frame.z, v)};
}

/// Veach's power heuristic. A strategy of density 0 is the only one that could have been used.
HWY_INLINE Float power_heuristic(Float pdf, Float other_pdf) {
    return select(pdf > 0, 1 / (1 + square(other_pdf / pdf)), 1);
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
