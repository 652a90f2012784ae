// tests/renderer/mitsuba compares pictures of the sky with Mitsuba's.
#include <doctest/doctest.h>

#include <chrono>
#include <cmath>
#include <numbers>

#include <pluck/internal/environment_override.hpp>

#include "sky/daylight.hpp"
#include "sky/preetham_sun.hpp"
#include "sky/sun_position.hpp"

namespace pluck::test {

TEST_CASE("the sun stands where the example of NREL's solar position algorithm has it") {
    // Reda and Andreas (2004), less their 0.016 degrees of refraction.
    const Vec3d sun = scenes::sun_direction(
        {39.742476, -105.1786, std::chrono::year{2003} / 10 / 17, 19 + 30.5 / 60});
    const Vec3d expected = scenes::sky_direction({90 - 50.128, 194.340});
    CHECK(length(sun - expected) < 0.02 * std::numbers::pi / 180);
}

TEST_CASE("two models of a high sun in clear air agree, and a low one is red") {
    const scenes::Daylight noon{.turbidity = 2}, evening{scenes::sky_direction({5, 0})};
    CHECK(luminance(preetham_sun_irradiance(noon)) ==
          doctest::Approx(luminance(sun_light(noon, {}).intensity)).epsilon(0.03));
    for (const Rgb low : {preetham_sun_irradiance(evening), sun_light(evening, {}).intensity}) {
        CHECK(low.r > 5 * low.b);
    }
    CHECK(scenes::sun_light({.to_sun = {0, -1, 0}}, {}).intensity == Rgb{});
}

TEST_CASE("a sky's sun is scaled, turned and replaced with it") {
    Scene scene{.lights = {{.type = LightType::sun}}};
    REQUIRE(scenes::override_environment(scene, {.sky = scenes::SunAngles{30, 90}}));
    const Light before = scene.lights.at(1);
    CHECK(length(before.direction - Vec3d{-std::sqrt(0.75), -0.5, 0}) < 1e-12);

    REQUIRE(scenes::override_environment(scene, {.scale = 2, .rotation = 90}));
    CHECK(scene.lights[1].intensity == before.intensity * 2);
    CHECK(length(scene.lights[1].direction - Vec3d{0, -0.5, std::sqrt(0.75)}) < 1e-12);
    CHECK(scene.lights[0].intensity == Rgb{1, 1, 1});

    REQUIRE(scenes::override_environment(scene, {.color = Rgb{1, 1, 1}}));
    CHECK(scene.lights.size() == 1);
}

TEST_CASE("the ground of a sky that is asked for reflects its share of sun and sky") {
    Scene scene;
    REQUIRE(scenes::override_environment(scene, {.sky = scenes::SunAngles{30, 90}}));
    const Image& sky = *scene.environment->image;
    // Directions drawn by their cosine, so that the mean radiance is the irradiance over pi.
    constexpr int rings = 256;
    double mean = 0;
    for (int ring = 0; ring < rings; ++ring) {
        const double theta = std::asin(std::sqrt((ring + 0.5) / rings));
        const int y = static_cast<int>(theta / std::numbers::pi * sky.height());
        for (int x = 0; x < sky.width(); ++x)
            mean += double{sky.rgb(x, y).g} / (rings * sky.width());
    }
    const double sun = scene.lights.at(0).intensity.g * 0.5 / std::numbers::pi;
    CHECK(sky.rgb(7, sky.height() - 9).g / (mean + sun) == doctest::Approx(0.3).epsilon(0.002));
    CHECK(scenes::bake_sky({})->rgb(7, sky.height() - 9) == Rgb{});
}

}  // namespace pluck::test
