// A set of lights, laid out for the kernels that sample them.
#pragma once

#include <vector>

#include "lights/environment.hpp"
#include "lights/light_tree.hpp"

namespace pluck::renderer {

/// A distant light, with a disc of any size.
struct Sun {
    Vec3f direction;  ///< Towards it.
    Vec3f irradiance;
    float spread = 0;          ///< The tangent of its angular radius.
    bool in_view = false;      ///< `Light::visible`.
    float probability = 0;     ///< Among the suns, if none before it was chosen.
    float visibility = 0.25f;  ///< The share of its irradiance that surfaces are expected to get.

    /// Whether scattered rays can find it too, which tames its highlights on glossy surfaces.
    bool has_disc() const { return spread > 1e-3f; }

    /// Whether it also shows in mirrors and through glass, where only scattered rays can find it.
    /// One under 10 degrees across would be found so seldom that its caustics would be fireflies.
    bool seen_by_specular_rays() const { return in_view || spread > 0.0874f; }
};

/// The groups of lights among which a guided vertex chooses. The last are the tree's subtrees.
namespace light_group {

inline constexpr std::uint32_t suns = 0, sky = 1, first_subtree = 2;
inline constexpr std::size_t count = first_subtree + LightTree::max_subtrees;

}  // namespace light_group

struct LightSet {
    LightTree tree;
    std::vector<Sun> suns;
    /// Where samples of the sky go. Without it, only scattered rays find the sky.
    DirectionDistribution sky_distribution;
    /// Of a sample among the suns and the sky going to the sky.
    float sky_probability = 0;
    /// The irradiance expected from the suns, and from the sky if it is sampled.
    float infinite_irradiance = 0;

    bool empty() const { return tree.emitters.empty() && infinite_irradiance == 0; }

    bool has_group(std::size_t group) const {
        if (group == light_group::suns) return !suns.empty();
        if (group == light_group::sky) return sky_distribution.levels > 0;
        return group - light_group::first_subtree < tree.subtrees.size();
    }

    /// Whether there is just one emitter or sun, so that shadow rays are coherent.
    bool single() const {
        return tree.emitters.size() + suns.size() == 1 && sky_distribution.levels == 0;
    }
};

}  // namespace pluck::renderer
