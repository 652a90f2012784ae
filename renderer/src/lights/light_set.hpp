// A set of lights, laid out for the kernels that sample them.
#pragma once

#include <vector>

#include "lights/environment.hpp"
#include "lights/light_tree.hpp"

namespace pluck::renderer {

struct Sun {
    Vec3f direction;  ///< Towards it.
    Vec3f irradiance;
    float spread = 0;        ///< The tangent of its angular radius.
    float chance = 0;        ///< Of being chosen, if no sun before it was.
    float exposure = 0.25f;  ///< The share of its irradiance that surfaces are expected to get.

    /// Whether scattered rays can find it too, which tames its highlights on glossy surfaces.
    bool wide() const { return spread > 1e-3f; }

    /// Whether it also shows in mirrors and through glass, where only scattered rays can find it.
    /// One under 10 degrees across would be found so seldom that its caustics would be fireflies.
    bool mirrored() const { return spread > 0.0874f; }
};

struct Lights {
    LightTree tree;
    std::vector<Sun> suns;
    /// Where samples of the sky go. Without it, only scattered rays find the sky.
    DirectionMap sky_map;
    /// Of a sample among the suns and the sky going to the sky.
    float sky_chance = 0;
    /// What the suns and the mapped sky are expected to shed on a surface.
    float distant_irradiance = 0;

    bool empty() const { return tree.emitters.empty() && distant_irradiance == 0; }

    /// Whether there is just one lamp or sun, so that neighbours' shadow rays keep together.
    bool single() const { return tree.emitters.size() + suns.size() == 1 && sky_map.levels == 0; }
};

}  // namespace pluck::renderer
