#include <doctest/doctest.h>

#include "renderer/support/test_scenes.hpp"

namespace pluck::test {
namespace {

TEST_CASE("the field of view is vertical, and the picture is right-handed and upright") {
    Scene scene{.environment = Environment{white}, .camera = Camera{.eye = {0, 0, 4}, .fov = 90}};
    add_shape(scene, square(), matte(0.5f), placed({1, 3, 0}));
    const Film film = film_of(scene, {.width = 8, .height = 4, .spp = 16});
    const Image image = film.image();
    CHECK(covered_share(image) == about(1.0 / 32, 1e-6));
    CHECK(image.alpha(4, 0) == 1);
    CHECK(image.at(4, 0) == about(0.5, 1e-6));
    CHECK(image.at(0, 0) == 0);
    CHECK(film.image(Layer::depth).at(4, 0) == about(4, 1e-6));
    CHECK(film.image(Layer::normal).rgb(4, 0) == Rgb{0, 0, 1});
    CHECK(film.image(Layer::albedo).rgb(4, 0) == white * 0.5f);
}

TEST_CASE("a lens keeps the plane of focus sharp and blurs the rest by its aperture") {
    // A pixel that looks a little past an edge sees it through a segment of the lens.
    Scene scene{.environment = Environment{},
                .camera = Camera{.eye = {0, 0, 2}, .fov = 0.01, .aperture = 0.2}};
    add_shape(scene, square(), {}, placed({-1.05, 0, 0}));
    RenderOptions options = tiny(1, 4096);
    CHECK(covered_share(film_of(scene, options).image()) == 0);
    options.camera.focus_distance = 4;
    CHECK(covered_share(film_of(scene, options).image()) ==
          about(1.0 / 3 - std::sqrt(3) / (4 * pi)));
}

TEST_CASE("the pixel filter is the options', or else the scene's") {
    // The edge of a light lies between two columns of pixels.
    Scene scene = empty_scene(0, 1);
    add_shape(scene, square(), emissive(1), placed({1, 0, 0}));
    RenderOptions options = tiny(4, 1024);
    const auto spill = [&] { return mean_color(render(scene, options), {1, 0, 1, 4}).x; };
    CHECK(spill() == 0);
    scene.settings.filter = PixelFilter::tent;
    CHECK(spill() == about(0.125));
    options.filter = PixelFilter::gaussian;
    CHECK(spill() == about(0.1587, 0.02));
}

TEST_CASE("the near clip is a plane that hides things from the camera alone") {
    Scene scene{.environment = Environment{}, .camera = Camera{.eye = {0, 0, 5}, .fov = 90}};
    add_shape(scene, square(), matte(0), placed({0, 0, 4}, 100));
    add_shape(scene, square(), {.emission = white * 0.25f}, placed({}, 100));
    scene.camera->near_clip = 0.99;
    CHECK(mean(render(scene, tiny(8, 4))) == 0);
    scene.camera->near_clip = 1.01;
    CHECK(mean(render(scene, tiny(8, 64))) == about(0.25, 0.02));
}

}  // namespace
}  // namespace pluck::test
