#include <doctest/doctest.h>

#include <cmath>

#include "renderer/support/models.hpp"

namespace pluck::test {
namespace {

/// One pixel that looks down at the ground under `ball_model`, at x = `distance`.
Image ground_pixel(Scene scene, double distance, bool transparent,
                   Integrator integrator = Integrator::path) {
    scene.camera = Camera{
        .eye = {distance + 1, 1, 1}, .look_at = {distance, 0, 0}, .orthographic_height = 1e-3};
    scene.kind = SceneKind::native;
    RenderOptions options = tiny(1, 256, integrator);
    options.transparent = transparent;
    options.ground = true;
    return render(scene, options);
}

TEST_CASE("under an even sky, the ground's shadow is the form factor of what stands on it") {
    Scene scene = ball_model();
    scene.environment = Environment{white * 0.5f};
    for (const Integrator integrator : {Integrator::path, Integrator::whitted, Integrator::ao}) {
        for (const double distance : {0.8, 1.5}) {
            const double form_factor = std::pow(1 + distance * distance, -1.5);
            const Image cut_out = ground_pixel(scene, distance, true, integrator);
            CHECK(cut_out.alpha(0, 0) == about(form_factor, 0.05));
            CHECK(cut_out.rgb(0, 0) == Rgb{});
            CHECK(mean(ground_pixel(scene, distance, false, integrator)) ==
                  about((integrator == Integrator::ao ? 1 : 0.5) * (1 - form_factor), 0.05));
        }
    }
}

TEST_CASE("a light's shadow on the ground is as deep as its share of the irradiance") {
    Scene scene = ball_model();
    const Light overhead{.type = LightType::sun, .intensity = white * 3.f};
    // Each is behind the ball at 45 degrees, and gives the point an irradiance of 1.
    const float slant = std::sqrt(2.f);
    const Light sun{.type = LightType::sun, .intensity = white * slant, .direction = {1, -1, 0}};
    const Light lamp{.intensity = white * (50 * slant), .position = {-3.5, 5, 0}};
    for (const Integrator integrator : {Integrator::path, Integrator::whitted}) {
        for (const Light& blocked : {sun, lamp}) {
            scene.lights = {overhead, blocked};
            CHECK(ground_pixel(scene, 1.5, true, integrator).alpha(0, 0) == about(0.25));
            CHECK(ground_pixel(scene, 9, true, integrator).alpha(0, 0) == 0);
        }
    }
    scene.lights.clear();
    add_shape(scene, ball(), emissive(100), placed({-3.5, 5, 0}, 0.1));
    CHECK(ground_pixel(scene, 1.5, true).alpha(0, 0) == 1);
}

TEST_CASE("the ground lies under the subject, whichever way is up, and leaves it as it was") {
    for (const bool z_up : {false, true}) {
        Scene scene = ball_model();
        add_shape(scene, square(), {}, placed({0, -90, 0}, 0.01));
        if (z_up) scene = moved(scene, y_to_z_up);
        scene.up = z_up ? Vec3d{0, 0, 1} : Vec3d{0, 1, 0};
        RenderOptions options = tiny(32, 4);
        const Image plain = film_of(scene, options).image();
        options.ground = true;
        const Image grounded = film_of(scene, options).image();
        CHECK(mean(grounded) == mean(plain));
        CHECK(plain.alpha(16, 31) == 0);
        CHECK(grounded.alpha(16, 31) > 0.1);
        CHECK(grounded.alpha(0, 0) < 0.07);
    }
}

}  // namespace
}  // namespace pluck::test
