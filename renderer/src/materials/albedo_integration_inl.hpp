// Integrates lobes over all directions of the light, for albedo_tables.cpp. See there.
#if defined(PLUCK_RENDERER_ALBEDO_INTEGRATION_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_ALBEDO_INTEGRATION_INL
#undef PLUCK_RENDERER_ALBEDO_INTEGRATION_INL
#else
#define PLUCK_RENDERER_ALBEDO_INTEGRATION_INL
#endif

#include <span>

#include "materials/albedo_tables.hpp"
#include "materials/lobes/sheen_inl.hpp"
#include "materials/lobes/specular_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

/// A Fibonacci lattice of this many points integrates to about a thousandth.
inline constexpr std::uint32_t lattice_points = 610, lattice_step = 377;

HWY_INLINE Float2 lattice_disc(std::uint32_t i) {
    return square_to_disc(
        {(i + 0.5f) / lattice_points, (i * lattice_step % lattice_points + 0.5f) / lattice_points});
}

HWY_INLINE Float sheen_albedo(float alpha, const Float3& wo) {
    Float sum = 0;
    for (std::uint32_t i = 0; i < lattice_points; ++i) {
        // Uniform over the hemisphere, as the lobe is strongest at the horizon.
        const Float2 disc = lattice_disc(i);
        const Float z = 1 - square(disc.x) - square(disc.y), spread = sqrt(1 + z);
        sum = sum + white_sheen(alpha, {0, 0, 1}, wo, {disc.x * spread, disc.y * spread, z});
    }
    return sum * (2 * pi / lattice_points);
}

HWY_INLINE Float fresnel_of(const AlbedoKind& kind, Float cosine) {
    if (!kind.schlick) return kind.eta > 0 ? fresnel_dielectric(cosine, kind.eta) : 1;
    return fresnel_schlick_glass(splat(kind.schlick->first), kind.schlick->second, cosine, kind.eta)
        .x;
}

HWY_INLINE Float specular_albedo(const AlbedoKind& kind, float alpha, const Float3& wo) {
    const MicrofacetDistribution facets{alpha, alpha, has(kind.microfacets, lobe::beckmann),
                                        has(kind.microfacets, lobe::uncorrelated)};
    const Float area_o = facing_area(facets, wo);
    Float sum = 0, weights = 0;
    for (std::uint32_t i = 0; i < lattice_points; ++i) {
        const Float3 wm = sample_normal(facets, wo, lattice_disc(i));
        const Float cosine = max(dot(wo, wm), 1e-6f);
        const Float weight = select(facets.beckmann, cosine / wm.z, 1);
        const Float fresnel = fresnel_of(kind, cosine);
        if (kind.part != AlbedoKind::Part::transmitted) {
            const Float3 wi = reflect(wo, wm);
            sum = sum + select(wi.z > 0, weight * fresnel * masking(facets, wo, area_o, wi), 0);
        }
        if (kind.part != AlbedoKind::Part::reflected) {
            const Float3 wi = refract(wo, wm, kind.eta);
            sum =
                sum + select(wi.z < 0, weight * (1 - fresnel) * masking(facets, wo, area_o, wi), 0);
        }
        weights = weights + weight;
    }
    return sum * area_o / weights;
}

inline void integrate_albedos(const AlbedoKind& kind, float alpha, std::span<float> values) {
    for (std::size_t i = 0; i < values.size(); i += lanes) {
        const Float cosine = max(hn::LoadU(FloatTag(), &values[i]), 1e-4f);
        const Float3 wo{sqrt(1 - square(cosine)), 0, cosine};
        const Float albedo = kind.part == AlbedoKind::Part::sheen
                                 ? sheen_albedo(alpha, wo)
                                 : specular_albedo(kind, alpha, wo);
        hn::StoreU(albedo.raw, FloatTag(), &values[i]);
    }
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
