// The BSDF: the sum of its lobes, once layering_inl.hpp has weighted them. A packet runs only the
// lobes that one of its lanes has, and those leave the other lanes' bits as they were.
#if defined(PLUCK_RENDERER_BSDF_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_BSDF_INL
#undef PLUCK_RENDERER_BSDF_INL
#else
#define PLUCK_RENDERER_BSDF_INL
#endif

#include "materials/lobes/burley_clearcoat_inl.hpp"
#include "materials/lobes/burley_diffuse_inl.hpp"
#include "materials/lobes/clearcoat_inl.hpp"
#include "materials/lobes/sheen_inl.hpp"
#include "materials/lobes/specular_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

struct BsdfSample {
    Float3 wi;
    Float3 weight;  ///< The BSDF times the cosine, over the density; zero if the sample failed.
    Float pdf;      ///< 0 for a perfect mirror or refraction.
    Bool transmitted;
};

/// The lanes whose BSDF is more than Lambertian.
HWY_INLINE Bool layered_lanes(const Vertices& vertices, std::size_t row) {
    return has(load(vertices.surfaces, row).lobes, ~lobe::unlit);
}

/// How often a sample comes from the diffuse lobe.
HWY_INLINE Float diffuse_probability(const Vertices& vertices, std::size_t row) {
    const Bool layered = layered_lanes(vertices, row);
    if (!any(layered)) return 1;
    const LobeProbabilities<Packet> probabilities = load(vertices.bsdfs->probabilities, row);
    return select(layered, (1 - probabilities.clearcoat) * probabilities.diffuse, 1);
}

/// Some lane must be layered.
HWY_INLINE BsdfPacket bsdf_packet(const Vertices& vertices, std::size_t row) {
    const SurfaceInteraction<Packet> surface = load(vertices.surfaces, row);
    return {*vertices.bsdfs, row, surface.lobes, surface.shading,
            -load(vertices.paths, row).direction};
}

/// Conty Estevez and others, "A Microfacet-Based Shadowing Function to Solve the Bump Terminator
/// Problem" (2019).
HWY_NOINLINE inline Float bump_shadowing(const BsdfPacket& bsdf, const Float3& wi) {
    const Float3 smooth = load(bsdf.tables.bump_shadowing, bsdf.row).normal;
    const Float cosine = dot(smooth, wi);
    const Float alpha2 = min(0.125f * (1 / max(square(dot(smooth, bsdf.normal)), 1e-12f) - 1), 1);
    const Float unshadowed = 2 / (1 + sqrt(1 + alpha2 * (1 / max(square(cosine), 1e-12f) - 1)));
    return select(has(bsdf.lobes, lobe::bump_shadowing),
                  select(cosine * dot(bsdf.normal, wi) > 0, unshadowed, 0), 1);
}

/// Adds a lobe that is sampled with this probability, and the sum so far otherwise.
HWY_INLINE void add_lobe(BsdfEval<Packet>& sum, const BsdfEval<Packet>& added, Float probability,
                         Bool present) {
    sum = {select(present, sum.value + added.value, sum.value),
           select(present, sum.pdf * (1 - probability) + added.pdf * probability, sum.pdf)};
}

/// Everything but perfect mirrors and refraction. A reflection that the shading normal allows is
/// counted even below the triangle.
HWY_NOINLINE inline BsdfEval<Packet> evaluate_layered(const Vertices& vertices, std::size_t row,
                                                      const Float3& wi) {
    const BsdfPacket bsdf = bsdf_packet(vertices, row);
    const SurfaceInteraction<Packet> surface = load(vertices.surfaces, row);
    const LobeProbabilities<Packet> probabilities = load(bsdf.tables.probabilities, row);
    const Bool specular = has(bsdf.lobes, lobe::specular), beyond = dot(surface.normal, wi) < 0;

    BsdfEval<Packet> sum = evaluate_lambertian(surface.diffuse, bsdf.normal, wi);
    if (any(specular)) sum.value = sum.value * base_transmittance(bsdf, min(sum.pdf * pi, 1));
    if (const Bool present = has(bsdf.lobes, lobe::burley_diffuse); any(present))
        sum = select_rows(present, evaluate_burley_diffuse(bsdf, surface.diffuse, wi), sum);
    if (const Bool present = has(bsdf.lobes, lobe::sheen); any(present))
        add_lobe(sum, evaluate_sheen(bsdf, wi), 0, present);
    if (any(specular))
        add_lobe(sum, evaluate_specular(bsdf, wi, beyond), 1 - probabilities.diffuse, specular);
    if (const Bool present = has(bsdf.lobes, lobe::clearcoat); any(present)) {
        const Bool hidden = beyond & !(dot(bsdf.normal, wi) > 0);
        add_lobe(sum, select_rows(hidden, {splat(0), 0}, evaluate_clearcoat(bsdf, wi)),
                 probabilities.clearcoat, present);
    }
    if (const Bool present = has(bsdf.lobes, lobe::burley_clearcoat); any(present))
        add_lobe(sum, evaluate_burley_clearcoat(bsdf, wi), probabilities.clearcoat, present);
    if (any(has(bsdf.lobes, lobe::bump_shadowing)))
        sum.value = sum.value * bump_shadowing(bsdf, wi);
    return sum;
}

HWY_INLINE void take_sample(LobeSample& sample, const LobeSample& other, Bool taken) {
    sample = {select(taken, other.wi, sample.wi), (taken & other.valid) | (sample.valid & !taken),
              sample.transmitted | (taken & other.transmitted),
              sample.delta | (taken & other.delta),
              select(taken, other.delta_weight, sample.delta_weight)};
}

/// `diffuse_wi` is the Lambertian lobe's sample, and `u` picks the lobe.
HWY_INLINE BsdfSample sample_layered(const Vertices& vertices, std::size_t row,
                                     const Float3& diffuse_wi, const Float2& disc, Float u) {
    const BsdfPacket bsdf = bsdf_packet(vertices, row);
    const LobeProbabilities<Packet> probabilities = load(bsdf.tables.probabilities, row);
    const Bool coat = choose_first(u, probabilities.clearcoat);
    const Bool specular = !(choose_first(u, probabilities.diffuse) | coat);

    LobeSample sample{diffuse_wi, every_lane(), !every_lane(), !every_lane(), splat(0)};
    if (any(specular)) take_sample(sample, sample_specular(bsdf, disc, u), specular);
    if (const Bool taken = coat & has(bsdf.lobes, lobe::clearcoat); any(taken))
        take_sample(sample, sample_clearcoat(bsdf, disc), taken);
    if (const Bool taken = coat & has(bsdf.lobes, lobe::burley_clearcoat); any(taken))
        take_sample(sample, sample_burley_clearcoat(bsdf, disc), taken);

    BsdfEval<Packet> eval{sample.delta_weight,
                          select(coat, probabilities.clearcoat,
                                 (1 - probabilities.clearcoat) * (1 - probabilities.diffuse))};
    if (any(has(bsdf.lobes, lobe::bump_shadowing)))
        eval.value = eval.value * bump_shadowing(bsdf, sample.wi);
    if (!all(sample.delta))
        eval = select_rows(sample.delta, eval, evaluate_layered(vertices, row, sample.wi));

    // No light may leak between the shading normal's horizon and the triangle's.
    const Float height = dot(load(vertices.surfaces, row).normal, sample.wi);
    const Bool valid = sample.valid & (select(sample.transmitted, -height, height) > 0);
    return {sample.wi, select(valid & (eval.pdf > 0), eval.value / eval.pdf, splat(0)),
            select(sample.delta, 0, eval.pdf), sample.transmitted};
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
