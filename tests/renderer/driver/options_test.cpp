#include <doctest/doctest.h>

#include <pluck/error.hpp>

#include "renderer/support/test_scenes.hpp"

namespace pluck::test {
namespace {

TEST_CASE("options fall back on the scene's suggestions") {
    Scene scene = bare(square());
    scene.settings = {Integrator::whitted, 200, 100, 3, 2};
    const RenderOptions resolved = Renderer(scene, {.width = 50}).options();
    CHECK(resolved.height == 25);
    CHECK(resolved.spp == 3);
    CHECK(resolved.integrator == Integrator::whitted);
    CHECK(Renderer(scene, {.integrator = Integrator::path}).options().max_bounces == 64);
}

TEST_CASE("options and scenes that make no sense are refused, with the cause") {
    const auto refused = [](const Scene& scene, const RenderOptions& options, const char* cause) {
        CHECK_THROWS_WITH_AS(render(scene, options), doctest::Contains(cause), InputError);
    };
    const Scene good = bare(square());
    refused(good, {.width = 40000, .height = 40000}, "40000");
    refused(good, {.spp = 0}, "samples per pixel");
    refused(good, {.max_bounces = -1}, "bounces");
    refused(good, {.width = 8, .crop = PixelRect{4, 0, 5, 1}}, "crop");
    refused(good, {.clamp = 0.f}, "clamp");
    refused(good, {.camera = {.fov = 180}}, "field of view");
    refused(good, {.camera = {.eye = Vec3d{}, .look_at = Vec3d{}}}, "differ");
    refused(good, {.camera = {Vec3d{0, 0, 1}, Vec3d{}, Vec3d{0, 0, 2}}}, "line of sight");

    Scene bad = good;
    bad.lights = {{.type = LightType::sun, .direction = {}}};
    refused(bad, {}, "light 0: its direction");
    bad.materials[0].roughness = NAN;
    refused(bad, {}, "material 0");
    bad.shapes[0].material = 1;
    refused(bad, {}, "shape 0: it uses a material");
}

}  // namespace
}  // namespace pluck::test
