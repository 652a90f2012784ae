// All the light in a render, gathered from the scene's lights and emitting triangles.
#pragma once

#include <span>
#include <vector>

#include "lights/light_set.hpp"
#include "world/world.hpp"

namespace pluck::renderer {

/// The lights that have no surface, relative to the tree's origin.
struct Rig {
    Sky sky;
    std::vector<Emitter<One>> lamps;
    std::vector<Sun> suns;
};

/// The scene's own lights, and its environment or else a black sky.
Rig scene_rig(const World& world);

/// A lamp that shines alike in all directions.
Emitter<One> point_lamp(Vec3f position, Vec3f intensity);

/// Whether any triangle that is seen is meant to light the scene. An emission texture no brighter
/// than white is only glowing paint.
bool has_area_lights(const World& world);

class Lighting {
public:
    /// The sky is not sampled until `aim_at_sky` says where. For Whitted's integrator it never is.
    Lighting(const World& world, Rig rig, Integrator integrator);

    /// Sets the `exposure` of each pooled sun. It comes before `aim_at_sky`.
    void expose_suns(std::span<const float> exposures);

    /// Samples the sky in proportion to `weights`, expecting so much irradiance of it.
    void aim_at_sky(const DirectionGrid& weights, float irradiance);

    const Sky& sky() const { return sky_; }
    const Ambient& ambient() const { return ambient_; }

    /// The lights of which each vertex samples one.
    const Lights& pooled() const { return pooled_; }
    /// Those that Whitted's integrator visits in turn, so that they cause no noise.
    std::span<const Lights> separate() const { return separate_; }

    /// The pooled emitter at a place, or `no_emitter`.
    std::uint32_t emitter_at(Place place) const;

    /// Applies textures and opacity to samples of the pooled lights.
    void apply_textures(const World& world, Table<LightSample>& samples) const;

private:
    struct Source {
        std::uint32_t instance, triangle;
        std::uint32_t emitter;
        bool varies;
    };

    void add_triangles(const World& world, std::vector<Emitter<One>>& emitters,
                       std::vector<float>& brightness);

    Sky sky_;
    Ambient ambient_;
    Lights pooled_;
    std::vector<Lights> separate_;
    /// The emitting triangles in the scene's order, which is the order they were given to the tree.
    std::vector<Source> sources_;
    bool any_varies_ = false;
};

}  // namespace pluck::renderer
