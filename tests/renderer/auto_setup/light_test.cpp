#include <doctest/doctest.h>

#include <cmath>

#include <pluck/accel/runtime.hpp>

#include "renderer/support/models.hpp"
#include "support/isas.hpp"

namespace pluck::test {
namespace {

LightChoice chosen_lights(const Scene& scene, const RenderOptions& options = {}) {
    return Renderer(scene, options).choices().lights;
}

/// The red of the middle of the picture, after the metered exposure.
double metered_middle(const Scene& scene) {
    const RenderOptions options = tiny(16, 16);
    return mean_color(render(scene, options), {6, 6, 4, 4}).x *
           std::exp2(Renderer(scene, options).metered_exposure());
}

Scene lamp_lit_model(float intensity, Vec3d position = {2, 5, 6}) {
    Scene scene = ball_model();
    scene.lights = {{.intensity = white * intensity, .position = position}};
    return scene;
}

TEST_CASE("a model that its own light leaves dark gets the studio as well") {
    Scene scene = ball_model();
    SUBCASE("a small lamp") {
        add_shape(scene, square(), emissive(1), placed({0.7, 1.7, 1}, 0.05));
    }
    SUBCASE("a headlight") {
        add_shape(scene, square(), emissive(500), placed({-0.5, 1, 1}, 0.1));
    }
    SUBCASE("a blinding light behind it") {
        scene = lamp_lit_model(1e6f, {-3, 3, -4});
    }
    CHECK(chosen_lights(scene) == LightChoice::studio);
    CHECK(metered_middle(scene) > 0.1);
    CHECK(metered_middle(scene) < 0.9);
    CHECK(mean(render(scene, {.width = 16, .spp = 4, .lights = LightChoice::scene})) > 0);
}

TEST_CASE("a lamp of any strength is metered, and its radiance stays in proportion") {
    const double unit = mean(render(lamp_lit_model(1), tiny(16, 4)));
    for (const float intensity : {1e-3f, 1.f, 100.f, 1e5f}) {
        const Scene scene = lamp_lit_model(intensity);
        CHECK(chosen_lights(scene) == LightChoice::scene);
        CHECK(mean(render(scene, tiny(16, 4))) == about(unit * intensity));
        CHECK(metered_middle(scene) == about(0.5, 0.4));
    }
    CHECK(Renderer(lamp_lit_model(100)).metered_exposure() == 0);
}

TEST_CASE("the choices and the picture are the same bits for any threads and instruction set") {
    Scene scene = lamp_lit_model(1e6f, {-3, 3, -4});
    add_shape(scene, floor_shape(8), {.metallic = 1, .roughness = 0.3f});
    const RenderOptions options{.width = 12, .spp = 2, .ground = true};
    const Film film = film_of(scene, options);
    const float exposure = Renderer(scene, options).metered_exposure();
    CHECK(exposure < 0);
    const ThreadLimit one_thread(1);
    for_each_isa([&] {
        CHECK(film_of(scene, options) == film);
        CHECK(Renderer(scene, options).metered_exposure() == exposure);
    });
}

TEST_CASE("a black model in the studio stays black") {
    CHECK(Renderer(ball_model(matte(0.02f))).metered_exposure() == 0);
}

TEST_CASE("only a model is relit, and only without an eye or an environment") {
    Scene unlit = ball_model(), dark = lamp_lit_model(1, {0, 1, 0});
    const RenderOptions with_eye{.camera = {.eye = Vec3d{0, 1, 6}}};
    CHECK(chosen_lights(unlit) == LightChoice::studio);
    CHECK(chosen_lights(unlit, with_eye) == LightChoice::automatic);
    CHECK(chosen_lights(dark) == LightChoice::studio);
    CHECK(chosen_lights(dark, with_eye) == LightChoice::scene);
    for (const SceneKind kind : {SceneKind::native, SceneKind::imported}) {
        unlit.kind = dark.kind = kind;
        CHECK(chosen_lights(unlit) == LightChoice::automatic);
        CHECK(chosen_lights(dark) == LightChoice::scene);
        CHECK(chosen_lights(dark, {.lights = LightChoice::studio}) == LightChoice::studio);
    }
    dark.kind = SceneKind::model;
    dark.environment = Environment{white * 0.f};
    CHECK(chosen_lights(dark) == LightChoice::scene);
}

TEST_CASE("the studio gives each face of a white block a shade of its own, and burns none") {
    Scene scene{.kind = SceneKind::model};
    add_shape(scene, cube(), matte(0.9f));
    const Film film = film_of(scene, tiny(32, 16));
    const Image color = film.image(), normal = film.image(Layer::normal);
    Vec3d sums, counts;
    for (int y = 0; y < 32; ++y) {
        for (int x = 0; x < 32; ++x) {
            for (int axis = 0; axis < 3; ++axis) {
                if (normal.at(x, y, axis) < 0.99f) continue;
                sums[axis] += color.rgb(x, y).g;
                counts[axis] += 1;
            }
        }
    }
    const double side = sums.x / counts.x, top = sums.y / counts.y, front = sums.z / counts.z;
    CHECK(side > 0.15);
    CHECK(front > 1.3 * side);
    CHECK(top > 1.15 * front);
    CHECK(top < 0.85);
}

TEST_CASE("a model that mostly glows gets the studio for the rest of it, if there is any") {
    Scene scene{.kind = SceneKind::model};
    add_shape(scene, square(), emissive(1), placed({0, 0, 0.11}, 0.9));
    CHECK(chosen_lights(scene) == LightChoice::scene);
    add_block(scene, {-1, -1, -0.1}, {1, 1, 0.1});
    CHECK(chosen_lights(scene) == LightChoice::studio);
}

TEST_CASE("a lamp's foot that its globe lights only dimly gets the studio") {
    Scene scene = ball_model(emissive(1));
    add_block(scene, {-0.6, -1.2, -0.6}, {0.6, -1.1, 0.6}, matte(0.3f));
    CHECK(chosen_lights(scene) == LightChoice::studio);
}

TEST_CASE("the upright faces of a mirror block stand out from the studio's backdrop") {
    Scene scene{.kind = SceneKind::model};
    add_shape(scene, cube(), {.base_color = white, .metallic = 1, .roughness = 0});
    const Image picture = render(scene, tiny(32, 4));
    const float backdrop = picture.rgb(0, 18).g;
    CHECK(picture.rgb(12, 18).g > 1.5f * backdrop);
    CHECK(picture.rgb(24, 18).g > 1.5f * backdrop);
}

}  // namespace
}  // namespace pluck::test
