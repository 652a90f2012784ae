#include <doctest/doctest.h>

#include <numbers>

#include <pluck/error.hpp>

#include "renderer/support/materials.hpp"
#include "renderer/support/test_scenes.hpp"

namespace pluck::test {
namespace {

/// Half a turn about y, so that a square shows its back to the camera.
constexpr Transform turned_away{.x = {-1, 0, 0}, .z = {0, 0, -1}};

Material with_backface(Material material, Backface backface) {
    material.backface = backface;
    return material;
}

Material single_sided(const Material& material) {
    return with_backface(material, Backface::culled);
}

Shape inside_out(const Shape& shape) {
    std::vector<Triangle> triangles(shape.mesh.triangles().begin(), shape.mesh.triangles().end());
    for (Triangle& triangle : triangles) std::swap(triangle[1], triangle[2]);
    return {Mesh({shape.mesh.vertices().begin(), shape.mesh.vertices().end()}, triangles)};
}

double back_of(const Material& material, float sky = 1) {
    Scene scene = empty_scene(sky);
    add_shape(scene, square(), material, turned_away);
    return mean(render(scene, tiny(4, 16)));
}

TEST_CASE("a back scatters, emits, vanishes, is black or is another material") {
    CHECK(back_of(matte(0.5f)) == 0.5);
    CHECK(back_of(emissive(2), 0) == 0);
    CHECK(back_of(with_backface(emissive(2), Backface::emits), 0) == 2);
    CHECK(back_of(single_sided(matte(0.5f))) == 1);
    CHECK(back_of(with_backface(matte(0.5f), Backface::black)) == 0);
    CHECK(back_of({.back = shared(matte(0.25f))}) == 0.25);
    CHECK(back_of(blend_of(matte(0.5f), with_backface(matte(1), Backface::black), 0.5f)) == 0.25);
}

TEST_CASE("a mirroring transform keeps a single side where it was") {
    Scene scene = empty_scene(1);
    add_shape(scene, square(), single_sided(matte(0.5f)), {.x = {-1, 0, 0}});
    CHECK(mean(render(scene, tiny(4, 1))) == 0.5);
}

TEST_CASE("of two faces back to back, each is seen and scatters from its own side") {
    for (const bool front_first : {true, false}) {
        Scene scene = empty_scene(0, 0.01, 0.5);
        for (const bool front : {front_first, !front_first}) {
            add_shape(
                scene, square(),
                single_sided({.base_color = white * (front ? 0.25f : 0.75f), .bsdf = Unlit{}}),
                placed({}, 1000) * (front ? Transform{} : turned_away));
        }
        CHECK(mean(render(scene, tiny(4, 4))) == 0.25);
        scene.camera->eye.z = -0.5;
        CHECK(mean(render(scene, tiny(4, 4))) == 0.75);

        // A white card sees nothing else.
        scene.camera =
            Camera{.eye = {0, 0, 0.5}, .look_at = {0, 0, 1}, .orthographic_height = 0.01};
        add_shape(scene, square(), matte(1), placed({0, 0, 1}));
        CHECK(mean(render(scene, tiny(4, 16))) == about(0.25));
    }
}

TEST_CASE("single-sided walls let the camera in, and no light") {
    Scene scene = empty_scene(1, 0.5);
    scene.lights = {{.type = LightType::sun, .direction = {1, -2, -3}}};
    add_shape(scene, cube(true), single_sided(matte(0.5f)));
    add_shape(scene, ball(), single_sided(matte(0.5f)), placed({}, 0.3));
    CHECK(mean(render(scene, tiny(8, 16))) == 0);
    scene.lights.push_back({.position = {0.5, 0.5, 0.8}});
    const double from_outside = mean(render(scene, tiny(8, 64)));
    CHECK(from_outside > 0.1);
    scene.camera->eye.z = 0.99;
    CHECK(mean(render(scene, tiny(8, 64))) == about(from_outside));
}

TEST_CASE("a cover that is seen through leaves what is under it lit") {
    const auto card_under = [](std::optional<double> height) {
        Scene scene = empty_scene(0, 0.25);
        scene.lights = {{.type = LightType::sun, .direction = {0, 0, -1}}};
        add_shape(scene, square(), single_sided(matte(0.5f)));
        if (height) {
            add_shape(scene, square(), single_sided(matte(1)),
                      placed({0, 0, *height}) * turned_away);
        }
        return mean(render(scene, tiny(4, 4)));
    };
    CHECK(card_under({}) == about(0.5 / std::numbers::pi));
    CHECK(card_under(0.1) == card_under({}));
    CHECK(card_under(0.9) == 0);  // a roof
}

TEST_CASE("an inverted hull draws a rim, and leaves its object lit") {
    Scene scene = empty_scene(1, 2.4);
    scene.lights = {{.type = LightType::sun, .direction = {1, -1, -3}}};
    add_shape(scene, ball(), single_sided(matte(0.5f)));
    const double bare_middle = mean_color(render(scene, tiny(48, 16)), {16, 16, 16, 16}).x;
    add_shape(scene, inside_out(ball()), single_sided(matte(0)), placed({}, 1.12));
    const Image image = render(scene, tiny(48, 16));
    CHECK(mean_color(image, {16, 16, 16, 16}).x == about(bare_middle, 1e-5));
    CHECK(image.rgb(2, 24).r == 0);
    CHECK(image.rgb(0, 24).r == 1);
}

TEST_CASE("single-sided glass keeps its inside, unless it is thin") {
    Material tinted = single_sided(glass());
    tinted.base_color = white * 0.5f;
    tinted.ior = 1;
    Scene scene = empty_scene(1);
    add_shape(scene, cube(), tinted);
    CHECK(mean(render(scene, tiny(2, 4))) == about(0.25, 1e-5));
    scene.materials.back().thin = true;
    CHECK(mean(render(scene, tiny(2, 4))) == about(0.5, 1e-5));
}

TEST_CASE("materials that make no sense are refused") {
    const auto loop = std::make_shared<Material>();
    loop->back = loop;
    for (const Material& material :
         {*loop, Material{.bsdf = Blend{}}, Material{.ior = 0}, Material{.absorption = white * -1},
          Material{.bsdf = Conductor{white * NAN}}, Material{.clearcoat = {{2}}},
          Material{.base_color_texture = {.image = checkerboard(1, 1).image, .uv_set = 2}},
          Material{.sheen = {.roughness = {1, texture_of(2, 2, {0})}}},
          blend_of({}, {.metallic = 2}, 0)}) {
        Scene scene = empty_scene(1);
        add_shape(scene, square(), material);
        CHECK_THROWS_WITH_AS(render(scene, tiny(1, 1)), doctest::Contains("material 1: "),
                             InputError);
    }
    loop->back.reset();
}

}  // namespace
}  // namespace pluck::test
