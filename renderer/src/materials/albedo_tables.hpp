// Directional albedos of lobes, by roughness and the cosine of the view. They are integrated from
// the lobes themselves, and only for the roughnesses that the scene has.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "materials/bsdf_params.hpp"

namespace pluck::renderer {

/// What is integrated.
struct AlbedoKind {
    /// Of a dielectric interface; or a white sheen.
    enum class Part { reflected, transmitted, both, sheen };

    Part part;
    std::uint32_t microfacets = 0;  ///< `lobe::beckmann` and `lobe::uncorrelated`.
    float eta = 0;                  ///< 0 stands for a white metal.
    /// F0 and F90, if the interface reflects by Schlick's curve.
    std::optional<std::pair<float, float>> schlick;

    friend auto operator<=>(const AlbedoKind&, const AlbedoKind&) = default;
};

/// Replaces each cosine by the albedo for a view at it. Their number is a multiple of 16.
void integrate_albedos(const AlbedoKind& kind, float alpha, std::span<float> values);

/// Rows are spaced evenly in the root of alpha, and columns in the root of the cosine.
class AlbedoTables {
public:
    static constexpr std::uint32_t cells_per_side = 31;

    /// Makes sure of a table's entries for this alpha, or for all, and returns its first row.
    float require(const AlbedoKind& kind, std::optional<float> alpha);

    /// How far from a table's first row an alpha lies.
    static float row_of(float alpha) {
        return std::min(std::sqrt(alpha) * cells_per_side, cells_per_side - 1.f / 64);
    }

    /// The share of diffuse light within a rough dielectric that its surface sends back.
    float internal_reflectance(std::uint32_t microfacets, float eta, float alpha);

    const AlbedoCell<Scalar>* cells() const { return cells_.data(); }

private:
    using Row = std::array<float, cells_per_side + 1>;

    struct Entries {
        std::size_t first_row;
        std::map<std::uint32_t, Row> rows;
    };

    std::map<AlbedoKind, Entries> tables_;
    std::map<std::pair<AlbedoKind, float>, float> internal_reflectances_;
    std::vector<AlbedoCell<Scalar>> cells_;
};

}  // namespace pluck::renderer
