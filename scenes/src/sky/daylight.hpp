// A clear sky and its sun, by Hosek and Wilkie's model, baked to an environment image and a light.
#pragma once

#include <memory>

#include <pluck/internal/environment_override.hpp>
#include <pluck/scenes/scene.hpp>

namespace pluck::scenes {

/// In the frame of an environment's image, where y is up. The units are Mitsuba's, those of a
/// spectrum in W / (m^2 nm): a high sun's irradiance is about 1.3.
struct Daylight {
    static constexpr double min_turbidity = 1, max_turbidity = 10;

    /// A unit vector. With the sun below the horizon, all is black.
    Vec3d to_sun{0, 1, 0};
    /// The haze: 2 is a very clear day, and 6 a warm and humid one.
    double turbidity = 3;
    /// From 0 to 1. The ground lights the air.
    Rgb ground_albedo{0.3f, 0.3f, 0.3f};
    /// In degrees. The sun's irradiance does not depend on it.
    double sun_diameter = 0.5358;
    /// Whether the ground is seen below the horizon, matte and lit by sun and sky, or is black.
    bool shows_ground = false;
};

/// A unit vector.
Vec3d sky_direction(SunAngles angles);

/// A latitude-longitude image, without the sun's disc.
std::shared_ptr<const Image> bake_sky(const Daylight& daylight);

/// The sun, turned as `environment` turns the sky. Its colour is not applied.
Light sun_light(const Daylight& daylight, const Environment& environment);

/// What takes the directions of an environment's image to the world's.
Transform image_to_world(const Environment& environment);

}  // namespace pluck::scenes
