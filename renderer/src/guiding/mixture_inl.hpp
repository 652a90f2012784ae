// Samples and evaluates a mixture. See mixture.hpp.
#if defined(PLUCK_RENDERER_MIXTURE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_MIXTURE_INL
#undef PLUCK_RENDERER_MIXTURE_INL
#else
#define PLUCK_RENDERER_MIXTURE_INL
#endif

#include "guiding/mixture.hpp"
#include "sampling/warp_inl.hpp"
#include "simd/rows_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

/// One less the cosine between two unit vectors, exact even where they are close.
HWY_INLINE Float versine(const Float3& a, const Float3& b) {
    const Float3 chord = a - b;
    return 0.5f * dot(chord, chord);
}

/// The lobe's density, times its weight, at this versine from its axis.
HWY_INLINE Float weighted_pdf(const GuidingLobe<Packet>& lobe, Float off_axis) {
    const Float falloff = 1 + lobe.sharpness * off_axis;
    return lobe.weight * square(0.5f + lobe.sharpness) /
           (pi * (1 + lobe.sharpness) * falloff * falloff * falloff);
}

/// The mixtures of a packet, each as it is at one point: every `aim` is a unit axis. Lanes that are
/// not `active` get the cosine lobe alone.
HWY_NOINLINE inline Mixture<Packet> mixture_at(const Mixture<Scalar>* mixtures, UInt index,
                                               const Float3& point, Bool active) {
    Mixture<Packet> mixture = gather<Mixture>(mixtures, select_index(active, index, 0u));
    for (GuidingLobe<Packet>& lobe : mixture.lobes) {
        lobe.aim = normalize(lobe.aim - point * lobe.convergence);
        lobe.weight = select(active, lobe.weight, 0);
    }
    return mixture;
}

/// How much the mixture's density exceeds that of the cosine lobe alone.
HWY_NOINLINE inline Float excess_pdf(const Mixture<Packet>& mixture, const Float3& normal,
                                     const Float3& wi) {
    Float pdf = 0, weight = 0;
    for (const GuidingLobe<Packet>& lobe : mixture.lobes) {
        pdf = pdf + weighted_pdf(lobe, versine(lobe.aim, wi));
        weight = weight + lobe.weight;
    }
    return pdf - weight * max(dot(normal, wi), 0) * (1 / pi);
}

HWY_NOINLINE inline Float3 sample_mixture(const Mixture<Packet>& mixture, const Float3& normal,
                                          Float2 u) {
    // The lobes divide [0, 1) among them, and the cosine lobe takes the end.
    Float3 axis = normal;
    Float sharpness = 0, start = 0, weight = 0, end = 0;
    for (const GuidingLobe<Packet>& lobe : mixture.lobes) {
        const Bool chosen = (u.x < end + lobe.weight) & !(u.x < end);
        axis = select(chosen, lobe.aim, axis);
        sharpness = select(chosen, lobe.sharpness, sharpness);
        start = select(chosen, end, start);
        weight = select(chosen, lobe.weight, weight);
        end = end + lobe.weight;
    }
    const Bool aimed = u.x < end;
    u.x = min((u.x - select(aimed, start, end)) / select(aimed, weight, 1 - end), below_one);

    // The disc's area is the share of the lobe that is nearer its axis.
    const Float2 disc = square_to_disc(u);
    const Float area = min(square(disc.x) + square(disc.y), 1);
    const Float root = sqrt(1 - area + area / square(1 + 2 * sharpness));
    const Float versine_per_area = (1 + sharpness) / (square(0.5f + sharpness) * root * (1 + root));
    const Float off_axis = min(versine_per_area * area, 2);
    const Float stretch = sqrt(versine_per_area * (2 - off_axis));
    return to_world(frame_around(axis),
                    select(aimed, {disc.x * stretch, disc.y * stretch, 1 - off_axis},
                           disc_to_cosine_hemisphere(disc)));
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
