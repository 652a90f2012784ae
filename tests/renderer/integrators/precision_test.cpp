#include <doctest/doctest.h>

#include "renderer/support/test_scenes.hpp"
#include "support/random.hpp"

namespace pluck::test {
namespace {

Scene moved(Scene scene, Vec3d shift, double scale) {
    const Transform move = placed(shift, scale);
    for (MeshInstance& instance : scene.instances) instance.transform = move * instance.transform;
    for (Light& light : scene.lights) {
        light.position = move.point(light.position);
        if (light.type != LightType::sun) light.intensity *= static_cast<float>(scale * scale);
    }
    scene.camera->eye = move.point(scene.camera->eye);
    scene.camera->look_at = move.point(scene.camera->look_at);
    scene.camera->orthographic_height *= scale;
    return scene;
}

/// Adds enough unseen copies of a shape for the scene to be traced as instances.
Scene instanced(Scene scene) {
    add_shape(scene, ball(), {.opacity = 0}, placed(scene.camera->eye, 1e-3));
    scene.instances.resize(scene.instances.size() + 800, scene.instances.back());
    for (std::size_t i = 0; i <= 800; ++i)
        scene.instances.rbegin()[i].transform.translation.z += 50 + 0.01 * i;
    return scene;
}

TEST_CASE("a scene looks the same at any scale and anywhere, merged or instanced") {
    Scene scene = mixed_scene();
    // Partial opacity is decided by the bits of each hit.
    scene.materials[3].opacity = 1;
    for (const Integrator integrator : {Integrator::path, Integrator::whitted}) {
        const RenderOptions options = tiny(24, 8, integrator);
        const Image expected = render(scene, options);
        const auto error = [&](const Scene& other) {
            return compare_images(render(other, options), expected, 0.01).differing_share;
        };
        for (const double scale : {1e-9, 1e-3, 1e3, 1e9})
            CHECK(error(moved(scene, {}, scale)) < 0.01);
        for (const double shift : {20.0, 5000.0, 4.5e6})
            CHECK(error(moved(scene, {shift, -shift, shift}, 1)) < 0.01);
        CHECK(error(instanced(scene)) < 0.01);
        CHECK(error(moved(instanced(scene), {5000, 5000, 0}, 1000)) < 0.01);
    }
}

TEST_CASE("no ray hits the surface that it leaves") {
    Random random(11);
    for (int trial = 0; trial < 60; ++trial) {
        // A tilted strip up to 3000 times as long as wide, and a speck that pins the origin.
        const double width = std::pow(3000, -random.uniform()), distance = trial % 3 * 30;
        const Transform pose = placed(random.direction() * distance) * random.rotation();
        const Vec3d target = pose.point({random.uniform(-0.9, 0.9), 0, 0});
        Scene scene{.camera = Camera{target + pose.z * (2 * width), target, pose.y, 20}};
        add_shape(scene, square(), {}, pose * Transform{.y = {0, width, 0}});
        add_shape(scene, square(), {}, placed(pose.translation * -1 + Vec3d{0, 0, 5}, 1e-6));
        RenderOptions options = tiny(16, 8, Integrator::ao);
        options.ao_distance = 1;
        CHECK(mean(render(trial % 10 == 0 ? instanced(scene) : scene, options)) == 1);
    }
}

TEST_CASE("no light shows in the seams of a room of six walls, however closely it is seen") {
    const Transform place = scenes::rotation_about({1, 2, 3}, 0.7) * placed({0.3, 0, 0}, 3);
    for (const Vec3d target : {Vec3d{1, 1, 0.3}, Vec3d{-1, 1, -1}}) {
        Scene scene{
            .environment = Environment{white * 1000},
            .camera = Camera{place.point({0.2, 0.1, 0.5}), place.point(target), {0, 1, 0}, 1e-4}};
        for (int wall = 0; wall < 6; ++wall) {
            Transform side{{}, {}, {}, {}};
            side.x[wall % 3] = side.y[(wall + 1) % 3] = side.z[(wall + 2) % 3] = 1;
            add_shape(scene, square(), matte(0.9f),
                      place * side * placed({0, 0, wall < 3 ? -1.0 : 1.0}));
        }
        CHECK(mean(render(scene, tiny(16, 8))) == 0);
        CHECK(mean(render(instanced(scene), tiny(16, 8))) == 0);
    }
}

TEST_CASE("no light leaks into a closed room") {
    for (const double distance : {0.0, 5000.0}) {
        Scene scene{.environment = Environment{white * 1000},
                    .camera = Camera{.eye = {0.2, 0.1, 0.5}, .fov = 120}};
        add_shape(scene, cube(true), matte(0.9f), scenes::rotation_about({1, 2, 3}, 0.7));
        scene.lights = {{.intensity = white * 1000, .position = {0, 3, 0}},
                        {.type = LightType::sun}};
        CHECK(mean(render(moved(scene, {distance, 0, 0}, 1), tiny(32, 32))) == 0);
    }
}

TEST_CASE("degenerate shapes and extreme materials leave every pixel finite") {
    Scene scene = mixed_scene();
    Shape crumpled = ball();
    Random random(5);
    for (Vec3f& normal : crumpled.normals)
        normal = random.below(4) ? Vec3f(random.direction()) : Vec3f{};
    add_shape(scene, crumpled,
              {.specular = white, .transmission = 0.5f, .roughness = 0.04f, .ior = 1},
              placed({0, -1, 0}, 0.5));
    add_shape(scene, crumpled, {.transmission = 1, .roughness = 1, .ior = 50},
              placed({-1, -1, 1}, 0.5));
    add_shape(scene, square(), emissive(1e30f), placed({0, 0, -0.5}, 1e-20));
    scene.lights.push_back({.position = {0, 0, -0.5}});
    for (const Integrator integrator : {Integrator::path, Integrator::whitted, Integrator::ao}) {
        const Image image = render(scene, tiny(32, 16, integrator));
        CHECK(std::ranges::all_of(image.values(),
                                  [](float value) { return std::isfinite(value) && value >= 0; }));
    }
}

}  // namespace
}  // namespace pluck::test
