#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "guiding/expectation_simd.cpp"
#include <hwy/foreach_target.h>

#include <bit>
#include <numeric>

#include "guiding/expectation.hpp"
#include "guiding/mixture_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

/// A lobe as one sighting sees it.
struct LobeView {
    Float3 axis;
    Float inverse_length;  ///< Of the axis, before it was normalised.
    Float off_axis, pdf;
};

HWY_INLINE LobeView view_of(const GuidingLobe<Packet>& lobe,
                            const DirectionSighting<Packet>& sighting) {
    const Float3 aim = lobe.aim - sighting.position * lobe.convergence;
    const Float inverse_length = 1 / sqrt(max(dot(aim, aim), 1e-6f));
    const Float3 axis = aim * inverse_length;
    const Float off_axis = versine(axis, sighting.direction);
    return {axis, inverse_length, off_axis, weighted_pdf(lobe, off_axis)};
}

HWY_INLINE LobeSums<Packet> terms_of(const DirectionSighting<Packet>& sighting,
                                     const LobeView& view, Float sharpness, Float mass) {
    const Float core = mass / (1 + sharpness * view.off_axis);
    // How the axis turns with the convergence, but for the factor `inverse_length`.
    const Float3 turn = view.axis * dot(view.axis, sighting.position) - sighting.position;
    const Float3 residual = (sighting.direction - view.axis) * (core * view.inverse_length);
    const Float stiffness = core * square(view.inverse_length);
    return {.mass = mass,
            .squared_mass = mass * sighting.weight,
            .core_mass = core,
            .versine = core * view.off_axis,
            .aim_aim = stiffness,
            .convergence_convergence = stiffness * dot(turn, turn),
            .aim_convergence = turn * stiffness,
            .aim_residual = residual,
            .convergence_residual = dot(residual, turn)};
}

void sum_sightings(const Table<DirectionSighting>& sightings, const Mixture<Scalar>& mixture,
                   std::span<LobeSums<Scalar>> sums) {
    static_assert(partial_sums % lanes == 0);
    constexpr std::size_t fields = field_count<LobeSums>;
    const Mixture<Packet> broadcast = gather<Mixture>(&mixture, 0u);
    float cosine_weight = 1;
    for (const GuidingLobe<Scalar>& lobe : mixture.lobes) cosine_weight -= lobe.weight;

    HWY_ALIGN float partial[guiding_lobes][fields][partial_sums] = {};
    for (std::size_t row = 0; row < sightings.size(); row += lanes) {
        const DirectionSighting<Packet> sighting = load(sightings, row);
        std::array<LobeView, guiding_lobes> views;
        Float pdf = max(sighting.cosine * (cosine_weight / pi), 1e-6f);
        for (std::size_t k = 0; k < guiding_lobes; ++k) {
            views[k] = view_of(broadcast.lobes[k], sighting);
            pdf = pdf + views[k].pdf;
        }
        const Float scale = sighting.weight / pdf;
        for (std::size_t k = 0; k < guiding_lobes; ++k) {
            const LobeSums<Packet> terms =
                terms_of(sighting, views[k], broadcast.lobes[k].sharpness, views[k].pdf * scale);
#pragma GCC unroll 32
            for (std::size_t f = 0; f < fields; ++f) {
                float* const sum = &partial[k][f][row % partial_sums];
                hn::Store(hn::Load(FloatTag(), sum) + field(terms, f).raw, FloatTag(), sum);
            }
        }
    }
    for (std::size_t k = 0; k < guiding_lobes; ++k) {
        std::array<float, fields> totals;
        for (std::size_t f = 0; f < fields; ++f)
            totals[f] = std::accumulate(partial[k][f], partial[k][f] + partial_sums, 0.f);
        sums[k] = std::bit_cast<LobeSums<Scalar>>(totals);
    }
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pluck::renderer {

HWY_EXPORT(sum_sightings);

std::array<LobeSums<Scalar>, guiding_lobes> expected_sums(const Table<DirectionSighting>& sightings,
                                                          const Mixture<Scalar>& mixture) {
    std::array<LobeSums<Scalar>, guiding_lobes> sums;
    HWY_DYNAMIC_DISPATCH(sum_sightings)(sightings, mixture, sums);
    return sums;
}

}  // namespace pluck::renderer
#endif
