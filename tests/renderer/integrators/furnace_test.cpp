#include <doctest/doctest.h>

#include "renderer/support/test_scenes.hpp"

namespace pluck::test {
namespace {

/// The radiance of a shape under an even sky of radiance 1.
double in_furnace(const Shape& shape, const Material& material) {
    Scene scene = empty_scene(1, 1.35);
    add_shape(scene, shape, material, scenes::rotation_about({1, 2, 0}, 0.6));
    return mean(render(scene, tiny(16, 128)));
}

TEST_CASE("in a furnace, a convex matte shape or mirror shows its albedo") {
    CHECK(in_furnace(ball(false), {}) == about(0.8, 1e-5));
    CHECK(in_furnace(ball(false), mirror(1)) == about(1, 1e-5));
    CHECK(in_furnace(ball(), matte(0.5f)) == about(0.5, 0.005));
}

TEST_CASE("in a furnace, smooth surfaces that absorb nothing vanish") {
    Material sheet = glass();
    sheet.thin = true;
    CHECK(in_furnace(ball(), glass()) == about(1, 0.005));
    CHECK(in_furnace(cube(), sheet) == about(1, 0.005));
    CHECK(in_furnace(cube(), {.base_color = white, .specular = white * 0.3f, .roughness = 0}) ==
          about(1, 0.005));
}

TEST_CASE("in a furnace, rough surfaces make no light and lose little") {
    for (const Material& material :
         {Material{.base_color = white, .metallic = 1, .roughness = 0.3f},
          Material{.base_color = white, .specular = white * 0.04f}, glass(0.3f)}) {
        const double radiance = in_furnace(ball(), material);
        CHECK(radiance < 1.005);
        CHECK(radiance > 0.95);
    }
}

TEST_CASE("in a furnace, the roughest metal and glass vanish, unless they scatter only once") {
    for (Material material :
         {Material{.base_color = white, .metallic = 1, .roughness = 1}, glass(0.9f)}) {
        CHECK(in_furnace(ball(false), material) == about(1, 0.015));
        material.microfacets.keep_energy = false;
        CHECK(in_furnace(ball(false), material) < 0.7);
    }
}

TEST_CASE("white things in a furnace vanish however they shade each other") {
    Scene scene = empty_scene(1, 3);
    add_shape(scene, square(), matte(1), placed({0, 0, -1}, 4));
    add_shape(scene, square(), matte(1), placed({2.6, 0, -0.5}, 2.5));
    add_shape(scene, cube(), matte(1), placed({-0.5, 0, -0.2}, 0.6));
    CHECK(mean(render(scene, tiny(16, 256))) == about(1, 0.005));
}

TEST_CASE("an emissive room sums the series of its albedo, one term for each bounce") {
    Scene scene{.camera = Camera{.eye = {0.2, 0.1, 0.5}, .fov = 100}};
    add_shape(scene, cube(true), {.base_color = white * 0.5f, .emission = white});
    RenderOptions options = tiny(16, 128);
    for (const int bounces : {0, 1, 2, 64}) {
        options.max_bounces = bounces;
        CHECK(mean(render(scene, options)) == about(2 - std::pow(0.5, bounces), 0.004));
    }

    SUBCASE("a clamp darkens only what is scattered twice") {
        options.clamp = 1e-6f;
        CHECK(mean(render(scene, options)) == about(1.5, 0.004));
    }
}

TEST_CASE("sampling the lights or not changes nothing but the noise") {
    // An even sky in plain view is found by scattered rays alone. An emissive room is sampled.
    for (const Material& material : {Material{.metallic = 1, .roughness = 0.7f}, glass(0.6f)}) {
        Scene outdoors = empty_scene(1, 1.9), indoors = empty_scene(0, 1.9);
        const Transform tilt = scenes::rotation_about({0, 1, 0}, 0.9) * placed({}, 2);
        add_shape(outdoors, square(), material, tilt);
        add_shape(indoors, square(), material, tilt);
        add_shape(indoors, cube(true), emissive(1), placed({}, 6));
        CHECK(mean(render(indoors, tiny(16, 128))) == about(mean(render(outdoors, tiny(16, 128)))));
    }
}

}  // namespace
}  // namespace pluck::test
