// All the light in a render, gathered from the scene's lights and emitting triangles.
#pragma once

#include <span>
#include <vector>

#include "lights/light_set.hpp"
#include "world/world.hpp"

namespace pluck::renderer {

/// The lights that have no surface, relative to the tree's origin.
struct AnalyticLights {
    EnvironmentLight sky;
    std::vector<Emitter<Scalar>> punctual_lights;
    std::vector<Sun> suns;
};

/// The scene's own lights, and its environment or else a black sky.
AnalyticLights scene_lights(const World& world);

/// An isotropic point light.
Emitter<Scalar> point_light(Vec3f position, Vec3f intensity);

class Lighting {
public:
    /// The sky is not sampled until `set_sky_distribution` says where. For Whitted's integrator it
    /// never is.
    Lighting(const World& world, AnalyticLights analytic, Integrator integrator,
             bool sample_triangles = true);

    /// For one pilot picture. Where very many triangles emit, their tree would cost far more than
    /// the picture, so the path tracer is left to find them by scattering.
    static Lighting for_trial(const World& world, AnalyticLights analytic, Integrator integrator);

    /// Sets the `visibility` of each pooled sun. It comes before `set_sky_distribution`.
    void set_sun_visibilities(std::span<const float> visibilities);

    /// Samples the sky in proportion to `weights`, expecting so much irradiance of it.
    void set_sky_distribution(const DirectionGrid& weights, float irradiance);

    const EnvironmentLight& sky() const { return sky_; }
    const Ambient& ambient() const { return ambient_; }

    /// The lights of which each vertex samples one.
    const LightSet& pooled() const { return pooled_; }
    /// Those that Whitted's integrator visits in turn, so that they cause no noise.
    std::span<const LightSet> separate() const { return separate_; }

    /// The pooled emitter at a point, or `no_emitter`. That side must emit.
    std::uint32_t emitter_at(SurfacePoint point, bool back) const;

    /// Applies textures and opacity to samples of the pooled lights.
    void apply_textures(const World& world, Table<LightSample>& samples) const;

private:
    struct AreaLight {
        std::uint32_t instance, triangle;
        std::uint32_t emitter;
        bool textured;
    };

    void add_triangles(const World& world, std::vector<Emitter<Scalar>>& emitters,
                       std::vector<float>& brightness);

    EnvironmentLight sky_;
    Ambient ambient_;
    LightSet pooled_;
    std::vector<LightSet> separate_;
    /// The emitting triangles in the scene's order, which is the order they were given to the tree.
    /// A back that emits follows its front.
    std::vector<AreaLight> area_lights_;
    bool any_textured_ = false;
};

}  // namespace pluck::renderer
