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
    float probability = 0;     ///< Of being chosen, if no sun before it was.
    float visibility = 0.25f;  ///< The share of its irradiance that surfaces are expected to get.

    /// Whether scattered rays can find it too, which tames its highlights on glossy surfaces.
    bool has_disc() const { return spread > 1e-3f; }

    /// Whether it also shows in mirrors and through glass, where only scattered rays can find it.
    /// One under 10 degrees across would be found so seldom that its caustics would be fireflies.
    bool seen_by_specular_rays() const { return in_view || spread > 0.0874f; }
};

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

    /// Whether there is just one emitter or sun, so that shadow rays are coherent.
    bool single() const {
        return tree.emitters.size() + suns.size() == 1 && sky_distribution.levels == 0;
    }
};

}  // namespace pluck::renderer
