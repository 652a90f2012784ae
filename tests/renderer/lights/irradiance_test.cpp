#include <doctest/doctest.h>

#include "renderer/support/test_scenes.hpp"

namespace pluck::test {
namespace {

/// A white floor, seen at the origin from just above.
Scene dark_floor() {
    Scene scene = empty_scene(0, 1e-3, 0.01);
    add_shape(scene, square(), matte(1), placed({}, 100));
    return scene;
}

double irradiance(const Scene& scene, Integrator integrator = Integrator::path) {
    RenderOptions options = tiny(4, 1024, integrator);
    options.max_bounces = 1;
    return mean(render(scene, options)) * pi;
}

/// From a square of radiance 1 and half-side 1, one unit above: Lambert's formula.
const double square_irradiance = 4 * std::atan(std::sqrt(0.5)) * std::sqrt(0.5);

/// A square of 2 * side^2 triangles.
Shape tiled_square(int side) {
    scenes::MeshBuilder builder;
    add_grid(builder, {side, side},
             [](double u, double v) { return Vec3d{2 * u - 1, 2 * v - 1, 0}; });
    return {builder.take_mesh()};
}

TEST_CASE("points, spots and suns give the irradiance of their formulas") {
    const Light point{.intensity = white * 50, .position = {3, 0, 4}};
    const Light sun{.type = LightType::sun, .intensity = white * 2, .direction = {0, 4, -3}};
    Light spot{LightType::spot, white * 50, {3, 0, 4}, {0, 0, -1}, 20, 60};
    const double fade = (0.8 - 0.5) / (std::cos(pi / 9) - 0.5);
    for (const Integrator integrator : {Integrator::path, Integrator::whitted}) {
        const auto lit_by = [&](std::vector<Light> lights) {
            Scene scene = dark_floor();
            scene.lights = std::move(lights);
            return irradiance(scene, integrator);
        };
        CHECK(lit_by({point}) == about(1.6, 1e-4));
        CHECK(lit_by({sun}) == about(1.2, 1e-4));
        CHECK(lit_by({spot}) == about(1.6 * fade * fade, 1e-3));
        CHECK(lit_by({{LightType::spot, white, {3, 0, 4}, {0, 0, -1}, 20, 30}}) == 0);
        CHECK(lit_by({point, sun, spot, sun}) == about(4 + 1.6 * fade * fade, 0.003));
        CHECK(lit_by(std::vector(40, point)) == about(64, 0.003));
    }
}

TEST_CASE("a range and a linear falloff dim a light by their formulas") {
    Scene scene = dark_floor();
    scene.lights = {{.intensity = white * 50, .position = {3, 0, 4}, .range = 10}};
    CHECK(irradiance(scene) == about(1.6 * 15 / 16, 1e-4));
    scene.lights[0].range = 4.9;
    CHECK(irradiance(scene) == 0);
    scene.lights = {{LightType::spot, white * 50, {3, 0, 4}, {0, 0, -1}, 20, 60}};
    scene.lights[0].falloff = SpotFalloff::linear;
    CHECK(irradiance(scene) == about(1.6 * (60 - std::acos(0.8) * 180 / pi) / 40, 1e-3));
}

TEST_CASE("light passes thin glass, dimmed by each pane") {
    const Material pane{
        .base_color = white * 0.5f, .transmission = 1, .roughness = 0.1f, .thin = true};
    const double through = 0.5 * 0.96 / 1.04;
    for (const Integrator integrator : {Integrator::path, Integrator::whitted}) {
        for (const LightType type : {LightType::point, LightType::spot, LightType::sun}) {
            Scene scene = dark_floor();
            scene.lights = {{type, white, {0, 0, 1}, {0, 0, -1}, 20, 30}};
            add_shape(scene, square(), pane, placed({0.1, 0.3, 0.3}));
            CHECK(irradiance(scene, integrator) == about(through, 1e-3));
            add_shape(scene, square(), pane, placed({0.1, 0.3, 0.6}) * upside_down);
            CHECK(irradiance(scene, integrator) == about(through * through, 1e-3));
            add_shape(scene, square(), glass(), placed({0.1, 0.3, 0.8}));
            CHECK(irradiance(scene, integrator) == 0);
        }
    }
}

TEST_CASE("an area light behind a pane is counted once") {
    Scene scene = dark_floor();
    add_shape(scene, square(), emissive(1), placed({0, 0, 1}) * upside_down);
    add_shape(scene, square(),
              {.base_color = white * 0.5f, .transmission = 1, .roughness = 0, .ior = 1},
              placed({0, 0, 0.5}, 10));
    CHECK(mean(render(scene, tiny(4, 1024))) * pi == about(square_irradiance / 2, 0.005));
}

TEST_CASE("a back that emits lights the scene as a front does") {
    Scene scene = dark_floor();
    add_shape(scene, tiled_square(3),
              {.base_color = {}, .emission = white, .backface = Backface::emits},
              placed({0, 0, 1}));
    CHECK(irradiance(scene) == about(square_irradiance, 0.005));
    scene.instances[1].transform = placed({0, 0, 1}) * upside_down;
    CHECK(irradiance(scene) == about(square_irradiance, 0.005));
}

TEST_CASE("an environment's orientation takes its zenith anywhere") {
    auto upper_half = std::make_shared<Image>(4, 64);
    std::ranges::fill(upper_half->values().first(upper_half->values().size() / 2), 1.f);
    Scene scene = dark_floor();
    scene.environment = Environment{white, upper_half};
    CHECK(irradiance(scene) == about(pi / 2));
    scene.environment->orientation = {.y = {0, 0, 1}, .z = {0, -1, 0}};
    CHECK(irradiance(scene) == about(pi));
}

TEST_CASE("a wide sun gives its irradiance, shared between light samples and scattered rays") {
    const Light sun{.type = LightType::sun, .direction = {0, 0, -1}, .angular_diameter = 100};
    Scene scene = dark_floor();
    scene.lights = {sun};
    CHECK(irradiance(scene) == about(1, 0.003));
    CHECK(irradiance(scene, Integrator::whitted) == about(1, 0.003));
    scene.lights = {sun, {.position = {0, 0, 1}}, sun};
    CHECK(irradiance(scene) == about(3, 0.005));
}

TEST_CASE("a nearly smooth metal mirrors a sun's disc without fireflies") {
    Scene scene = empty_scene(0);
    add_shape(scene, square(), {.base_color = white, .metallic = 1, .roughness = 0.05f});
    scene.lights = {{.type = LightType::sun, .direction = {0, 0, -1}, .angular_diameter = 20}};
    const Image image = render(scene, tiny(4, 16));
    const double radiance = 1 / (pi * std::pow(std::tan(pi / 18), 2));
    for (int x = 0; x < 4; ++x) CHECK(image.rgb(x, 0).r == about(radiance, 0.1));
}

TEST_CASE("a sun of ten degrees shows in mirrors and through glass, but not to the camera") {
    const auto mirrored = [](double diameter) {
        Scene scene = empty_scene(0);
        scene.lights = {
            {.type = LightType::sun, .direction = {0, 0, -1}, .angular_diameter = diameter}};
        add_shape(scene, square(), {.base_color = white, .metallic = 1, .roughness = 0});
        return mean(render(scene, tiny(4, 1)));
    };
    CHECK(mirrored(10) == about(1 / (pi * std::pow(std::tan(pi / 36), 2)), 0.01));
    CHECK(mirrored(9) == 0);

    Scene scene = empty_scene(0);
    scene.lights = {{.type = LightType::sun, .direction = {0, 0, 1}, .angular_diameter = 90}};
    CHECK(mean(render(scene, tiny(4, 1))) == 0);

    const Material pane{.base_color = white, .transmission = 1, .roughness = 0, .ior = 1};
    scene = dark_floor();
    scene.lights = {{.type = LightType::sun, .direction = {0, 0, -1}, .angular_diameter = 90}};
    add_shape(scene, square(), pane, placed({0, 0, 1}, 100));
    CHECK(mean(render(scene, tiny(4, 1024))) * pi == about(1, 0.01));
}

TEST_CASE("an area light gives Lambert's irradiance, from its front only, however it is cut up") {
    for (const int side : {1, 50}) {
        Scene scene = dark_floor();
        add_shape(scene, tiled_square(side), emissive(1), placed({0, 0, 1}) * upside_down);
        CHECK(irradiance(scene) == about(square_irradiance, 0.003));
        CHECK(irradiance(scene, Integrator::whitted) == about(square_irradiance, 0.003));
        scene.instances[1].transform = placed({0, 0, 1}) * Transform{.z = {0, 0, -1}};
        CHECK(irradiance(scene) == about(square_irradiance, 0.003));
        scene.instances[1].transform = placed({0, 0, 1});
        CHECK(irradiance(scene) == 0);
    }
}

TEST_CASE("an emitter's texture and opacity dim its light") {
    Material material = emissive(1);
    material.opacity = 0.5f;
    material.emission_texture = {
        .image = std::make_shared<ByteImage>(ByteImage{2, 1, {0, 0, 0, 255, 255, 255, 255, 255}}),
        .nearest = true};
    Scene scene = dark_floor();
    add_shape(scene, square(), material, placed({0, 0, 1}) * upside_down);
    CHECK(irradiance(scene) == about(square_irradiance / 4, 0.02));
}

TEST_CASE("an emitter of no area changes nothing") {
    Scene scene = dark_floor();
    add_shape(scene, square(), emissive(1), placed({0, 0, 1}) * upside_down);
    add_shape(scene, {Mesh({{0, 0, 0.5f}, {1, 0, 0.5f}, {2, 0, 0.5f}}, {{0, 1, 2}, {1, 1, 1}})},
              emissive(1e6f));
    CHECK(irradiance(scene) == about(square_irradiance, 0.003));
}

TEST_CASE("among thousands of small lights, those nearby get the samples") {
    Scene scene = dark_floor();
    add_shape(scene, square(), emissive(1000), placed({0.5, 0.5, 0.7}, 0.01) * upside_down);
    for (int i = 1; i < 2500; ++i) {
        const Vec3d position{std::fmod(i + 25, 50) - 24.5,
                             std::fmod(std::floor(i / 50.0) + 25, 50) - 24.5, 0.7};
        scene.instances.push_back({1, placed(position, 0.01) * upside_down});
    }
    double expected = 0;
    for (const MeshInstance& lamp : std::span(scene.instances).subspan(1)) {
        expected += 1000 * 4e-4 * 0.49 / std::pow(length(lamp.transform.translation), 4) / pi;
    }
    RenderOptions options = tiny(16, 64);
    options.max_bounces = 1;
    const Image image = render(scene, options);
    CHECK(mean(image) == about(expected, 0.02));

    // Choosing by power alone would leave an error above 100%.
    Image truth(16, 16);
    std::ranges::fill(truth.values(), static_cast<float>(expected));
    CHECK(compare_images(image, truth).rmse < 0.25 * expected);
}

TEST_CASE("an environment map lies as the scene says, and its sun is found") {
    // One texel of 128x64, at the horizon, a quarter turn right of the centre.
    auto map = std::make_shared<Image>(128, 64);
    map->set_rgb(96, 32, white * 1000);
    const double texel = 2 * pi / 128 * std::sin(pi / 64);
    Scene scene = dark_floor();
    scene.environment = {white, map, -90};
    CHECK(irradiance(scene) == about(1000 * texel));
    scene.environment->rotation = 90;
    CHECK(irradiance(scene) == 0);

    const Scene view{.environment = Environment{white, map},
                     .camera = Camera{.eye = {}, .look_at = {1, 0, 0}, .fov = 20}};
    const Image image = render(view, tiny(2, 256));
    CHECK(image.at(1, 1) > 10 * (image.at(0, 1) + image.at(1, 0)) / 3);
}

TEST_CASE("the sky through a skylight gives the irradiance of an area light there") {
    Scene scene = dark_floor();
    scene.environment->color = white;
    for (const Vec3d side : {Vec3d{1, 0, 0}, {-1, 0, 0}, {0, 1, 0}, {0, -1, 0}}) {
        add_shape(scene, square(), matte(0), placed(side * 501 + Vec3d{0, 0, 1}, 500));
    }
    scene.camera->eye.z = 0.5;
    CHECK(irradiance(scene) == about(square_irradiance));
}

}  // namespace
}  // namespace pluck::test
