// A shadow catcher: an endless floor that shows nothing but the shadow that falls on it.
#pragma once

#include <span>
#include <vector>

#include "integrators/wave.hpp"

namespace pluck::renderer {

/// Only camera rays that miss the scene meet it, so it changes nothing about the scene itself.
/// Its shadow is the share of its irradiance that the scene blocks. Shadow rays are drawn in
/// proportion to that irradiance, so the share of them that is blocked estimates it without bias.
class Ground {
public:
    /// The plane of the points p with `dot(p, normal) == level`. Without any light that reaches
    /// it, it takes its shadow from an even sky.
    Ground(const Lighting& lighting, Vec3f normal, float level);

    /// Darkens the samples of a finished wave. `camera_rays` are the paths that it started with.
    void add_shadow(Wave& wave, std::span<const Path<Scalar>> camera_rays) const;

private:
    struct DistantSample {
        Vec3f direction;
        double irradiance_so_far;
    };

    void add_direction(Vec3f direction, float irradiance);
    void add_sky(const EnvironmentLight& sky);
    void add_sun(const Sun& sun);
    float irradiance_from(const Emitter<Scalar>& emitter, Vec3f point) const;

    /// Towards the light that `u`, from 0 to 1, falls on. Its direction is zero if there is none.
    ShadowRay<Scalar> shadow_ray(Vec3f point, double u) const;

    Vec3f normal_;
    float level_;
    /// The sky and the suns, with neighbours kept together so that stratified numbers spread well.
    std::vector<DistantSample> distant_;
    std::vector<Emitter<Scalar>> nearby_;
};

}  // namespace pluck::renderer
