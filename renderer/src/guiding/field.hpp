// What pilot paths have shown of the light in a scene: for each cell of its surfaces, where to
// scatter, which light to sample, and how much a path stands to gain by going on.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "guiding/cell_tree.hpp"
#include "guiding/mixture.hpp"
#include "lights/light_set.hpp"

namespace pluck::renderer {

/// How often each of `light_group`'s groups is sampled.
template <class T>
struct LightGroupProbabilities {
    std::array<typename T::Real, light_group::count> of;
};

/// The root of the share of a group's light that no shadow takes, by its second moment.
template <class T>
struct LightGroupVisibility {
    T::Real root;
};

/// For a surface with an albedo of 1, since a cell may hold both pale and dark ones.
template <class T>
struct CellRadiance {
    T::Real mean;      ///< Of all that the cell's surfaces scatter towards the paths.
    T::Real indirect;  ///< The root mean square of what a scattered ray adds to that.
};

struct GuidingField {
    CellTree tree;
    // For each cell.
    std::vector<Mixture<Scalar>> mixtures;
    std::vector<LightGroupProbabilities<Scalar>> lights;
    std::vector<CellRadiance<Scalar>> radiances;
    /// For each group of lights in each cell in turn.
    std::vector<LightGroupVisibility<Scalar>> visibilities;

    /// Error in a pixel much darker than this matters no more than in one this bright.
    float dark_level = 1;
    /// The deviation of a sample, over its pixel's brightness. At 0 there is no roulette.
    float noise = 0;
    /// The light that any cell may hide from the pilot, as a share of a pixel's brightness.
    float unseen_light = 1;
};

/// A vertex of a pilot path. Contributions are relative to the brightness of the path's pixel, and
/// every number is multiplied by how many vertices this one stands for.
struct PilotVertex {
    Vec3f position, normal;
    Vec3f direction;   ///< In which it scattered.
    float importance;  ///< What a radiance of its albedo from here would contribute.
    float scattered;   ///< What it did contribute,
    float diffuse;     ///< and how much of that came by way of the diffuse lobe's scattered ray.
    /// The square of that ray's contribution over `importance`, as it would be without roulette.
    float indirect_moment;
    /// The square of its light sample's contribution, times the probability of its group,
    float light_moment;
    float unshadowed_moment;  ///< and what that would be without shadows.
    float light_samples;      ///< 1 if the sample would then have brought any light, else 0.
    std::uint32_t light_group;
};

/// Fits a field to the vertices, on all threads. With none, it has one cell that favours nothing.
/// The caller sets `dark_level` and `noise`. Once `stopped` says so, the field is left unfinished.
GuidingField fit_field(std::span<const PilotVertex> vertices, const LightSet& lights,
                       const std::function<bool()>& stopped = {});

}  // namespace pluck::renderer
