#include <doctest/doctest.h>

#include "renderer/support/test_scenes.hpp"

namespace pluck::test {
namespace {

TEST_CASE("Whitted's shadows are sharp, and lit by the sky alone") {
    Scene scene = empty_scene(0.25f, 2, 0.5);
    add_shape(scene, square(), matte(1), placed({}, 10));
    add_shape(scene, square(), matte(1), placed({-10, 0, 1}, 10));
    scene.lights = {{.type = LightType::sun, .intensity = white * pi, .direction = {0, 0, -1}}};
    const Image image = render(scene, tiny(8, 1, Integrator::whitted));
    CHECK(image.at(3, 4) == about(0.25, 1e-5));
    CHECK(image.at(4, 4) == about(1.25, 1e-5));
}

TEST_CASE("Whitted follows mirrors, and both branches through glass") {
    Scene scene = empty_scene(0);
    RenderOptions options = tiny(4, 1, Integrator::whitted);
    SUBCASE("mirror") {
        add_shape(scene, square(), mirror(0.5f));
        add_shape(scene, square(), emissive(2), placed({0, 0, 6}) * upside_down);
        CHECK(mean(render(scene, options)) == about(1, 1e-5));
        options.max_bounces = 0;
        CHECK(mean(render(scene, options)) == 0);
    }
    SUBCASE("slab") {
        add_shape(scene, cube(), glass());
        add_shape(scene, square(), emissive(1), placed({0, 0, -2}));
        CHECK(mean(render(scene, options)) == about(0.96 / 1.04, 1e-4));
    }
}

TEST_CASE("edges are smoothed by the share of each pixel that is covered") {
    Scene scene = empty_scene(0, 1);
    add_shape(scene, square(), emissive(1), placed({-1.2, 0, 0}));
    for (const Integrator integrator : {Integrator::path, Integrator::whitted}) {
        CHECK(mean(render(scene, tiny(1, 256, integrator))) == about(0.3, 0.02));
    }
}

TEST_CASE("ambient occlusion is the open share of the cosine-weighted hemisphere") {
    Scene scene = empty_scene(0, 1e-3, 0.5);
    add_shape(scene, square(), matte(0.1f), placed({}, 100));
    RenderOptions options = tiny(4, 1024, Integrator::ao);
    options.ao_distance = 2;
    CHECK(mean(render(scene, options)) == 1);

    // A ceiling one unit up is out of reach of rays more than 60 degrees from the normal.
    add_shape(scene, square(), matte(0.1f), placed({0, 0, 1}, 100));
    CHECK(mean(render(scene, options)) == about(0.25));
}

}  // namespace
}  // namespace pluck::test
