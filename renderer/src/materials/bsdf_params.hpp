// What a material comes to at one point: which lobes its BSDF has, and their parameters.
#pragma once

#include "simd/table.hpp"

namespace pluck::renderer {

/// Microfacet lobes no wider than this are taken to be perfect mirrors.
inline constexpr float smooth_alpha = 1e-3f;

/// Thin glass narrower than this blurs what the camera sees, but not the light that it lets in.
inline constexpr float pane_alpha = 0.05f;

/// In a Whitted picture a lobe narrower than this mirrors, and a wider one only has highlights.
inline constexpr float whitted_mirror_alpha = 0.05f;

/// The reflectance of a clear coat when seen head-on, which is that of an index of 1.5.
inline constexpr float clearcoat_f0 = 0.04f;

/// The bits that say what a BSDF has besides a Lambertian base.
namespace lobe {

inline constexpr std::uint32_t specular = 1 << 0, clearcoat = 1 << 1, sheen = 1 << 2,
                               burley_diffuse = 1 << 3, burley_clearcoat = 1 << 4;

// The specular lobe's Fresnel term, if it has one besides that of `f0` and `f90`.
inline constexpr std::uint32_t dielectric = 1 << 5, schlick_glass = 1 << 6, conductor = 1 << 7;

// What passes it. A pane is thin, and lets shadow rays through.
inline constexpr std::uint32_t transmission = 1 << 8, thin = 1 << 9, pane = 1 << 10;

// Its microfacets.
inline constexpr std::uint32_t beckmann = 1 << 11, anisotropic = 1 << 12, uncorrelated = 1 << 13,
                               compensated = 1 << 14;

/// The base lies within the specular lobe's dielectric.
inline constexpr std::uint32_t plastic = 1 << 15;

inline constexpr std::uint32_t bump_shadowing = 1 << 16;

/// Nothing is scattered.
inline constexpr std::uint32_t unlit = 1 << 17;

}  // namespace lobe

/// A microfacet interface that is part coat, part metal and part glass. It reflects
/// `schlick(f0, f90) + reflectance * F` and transmits `transmittance * (1 - F)`, where the lobe's
/// bits choose the Fresnel term F.
template <class T>
struct SpecularParams {
    T::Vector f0, f90, reflectance, transmittance;
    /// Of the dielectric above the base alone, and of `lobe::schlick_glass`.
    T::Vector coat_f0;
    T::Real coat_f90;
    T::Real eta;  ///< The index of refraction beyond the surface, over that before it.
    T::Real alpha_x, alpha_y;
    T::Vector tangent;   ///< The direction of `alpha_x`.
    T::Real albedo_row;  ///< In `AlbedoTables`: all that glass scatters, or plastic lets in.
    T::Index medium;     ///< What a refracted path is then in.
};

template <class T>
struct ConductorParams {
    T::Vector eta, k;
};

/// For giving back the energy that the opaque part of the specular lobe loses.
template <class T>
struct CompensationParams {
    T::Vector color;     ///< What one more scattering leaves.
    T::Real albedo_row;  ///< Of a white metal of the same roughness.
};

template <class T>
struct BurleyParams {
    T::Real roughness, flatness;
    T::Vector sheen;
};

template <class T>
struct SheenParams {
    T::Vector color;
    T::Real alpha, albedo_row;
};

/// Of either clear coat.
template <class T>
struct ClearcoatParams {
    T::Vector normal;
    T::Real weight, alpha;
};

template <class T>
struct BumpShadowingParams {
    T::Vector normal;  ///< The shading normal without the bumps.
};

/// How often each lobe is sampled.
template <class T>
struct LobeProbabilities {
    T::Real clearcoat;
    T::Real diffuse;  ///< If the clear coat is not. It takes the sheen along.
};

/// How the diffuse albedo follows from the base colour, which is `color` times any texel and tint:
/// it is `base / (1 - returned - returned_per_color * base) * gain / eta2`.
template <class T>
struct DiffuseResponse {
    T::Vector color;
    /// The share of what the base scatters that the inside of its coat sends back.
    T::Real returned, returned_per_color;
    T::Real gain, eta2;
};

/// A BSDF, but for its bits.
struct BsdfParams {
    Vec3f diffuse;
    SpecularParams<Scalar> specular{};
    ConductorParams<Scalar> conductor{};
    CompensationParams<Scalar> compensation{};
    BurleyParams<Scalar> burley{};
    SheenParams<Scalar> sheen{};
    ClearcoatParams<Scalar> clearcoat{};
    DiffuseResponse<Scalar> response{};  ///< Of plastic and the metallic-roughness model.
};

/// Four neighbouring entries of an albedo table.
template <class T>
struct AlbedoCell {
    T::Real low_left, low_right, high_left, high_right;
};

/// The BSDFs of a wave's hits. A row of a table is stale unless that hit has the lobe.
struct BsdfTables {
    const AlbedoCell<Scalar>* albedos = nullptr;
    Table<SpecularParams> specular;
    Table<ConductorParams> conductor;
    Table<CompensationParams> compensation;
    Table<BurleyParams> burley;
    Table<SheenParams> sheen;
    Table<ClearcoatParams> clearcoat;
    Table<BumpShadowingParams> bump_shadowing;
    Table<LobeProbabilities> probabilities;

    /// `smooth_normal` may have any length, lie on either side, or be zero for the triangle's.
    void set(std::size_t row, std::uint32_t lobes, const BsdfParams& params, Vec3f smooth_normal) {
        if (lobes & lobe::specular) specular.set(row, params.specular);
        if (lobes & lobe::conductor) conductor.set(row, params.conductor);
        if (lobes & lobe::compensated) compensation.set(row, params.compensation);
        if (lobes & lobe::burley_diffuse) burley.set(row, params.burley);
        if (lobes & lobe::sheen) sheen.set(row, params.sheen);
        if (lobes & lobe::bump_shadowing) bump_shadowing.set(row, {smooth_normal});
        if (lobes & (lobe::clearcoat | lobe::burley_clearcoat)) {
            const auto [normal, weight, alpha] = params.clearcoat;
            clearcoat.set(row, {normal == Vec3f{} ? smooth_normal : normal, weight, alpha});
        }
    }
};

}  // namespace pluck::renderer
