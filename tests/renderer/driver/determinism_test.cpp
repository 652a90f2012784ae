#include <doctest/doctest.h>

#include <atomic>

#include <pluck/accel/runtime.hpp>
#include <pluck/error.hpp>

#include "renderer/support/materials.hpp"
#include "renderer/support/test_scenes.hpp"
#include "support/isas.hpp"

namespace pluck::test {
namespace {

constexpr int determinism_spp = 6;

RenderOptions uneven(Integrator integrator) {
    return {.width = 45,
            .height = 37,
            .spp = determinism_spp,
            .integrator = integrator,
            .guides = true};
}

Film whole_film(const Renderer& renderer) {
    Film film = renderer.make_film();
    renderer.render(film, determinism_spp);
    return film;
}

TEST_CASE("a film has the same bits however the work is divided") {
    for (const Integrator integrator : {Integrator::path, Integrator::whitted, Integrator::ao}) {
        const Renderer renderer(mixed_scene(), uneven(integrator));
        const Film whole = whole_film(renderer);
        CHECK(mean(whole.image()) > 0.1);
        {
            const ThreadLimit one(1);
            CHECK(whole_film(Renderer(mixed_scene(), uneven(integrator))) == whole);
        }

        Film pieces = renderer.make_film();
        renderer.render(pieces, std::vector<std::size_t>{3, 0}, 1);
        renderer.render(pieces, 3);
        renderer.render(pieces, std::vector<std::size_t>{2}, determinism_spp);
        CHECK(renderer.render(pieces, determinism_spp).samples == (45 * 37 - 32 * 5) * 3);
        CHECK(pieces == whole);

        RenderOptions options = uneven(integrator);
        options.spp = 1000;
        options.crop = {7, 11, 35, 20};
        const Image part = whole_film(renderer.with_options(options)).image(), all = whole.image();
        int different = 0;
        for (int y = 0; y < 20; ++y) {
            for (int x = 0; x < 35; ++x) different += part.rgb(x, y) != all.rgb(x + 7, y + 11);
        }
        CHECK(different == 0);
    }
}

/// Balls of every material close together, so that they share packets in ever different ways.
Scene scene_of_every_lobe() {
    std::vector<Material> materials = materials_of_every_lobe();
    const Texture texture = checkerboard(9, 6, {90, 160, 255, 40});
    materials.push_back(blend_of(materials[8], glass(), 0.5f));
    materials.push_back(
        {.transmission = 1, .roughness = 0.1f, .thin = true, .base_color_texture = texture});
    materials.push_back({.transmission = 1, .roughness = 0, .absorption = white});
    materials.push_back({.metallic = 1,
                         .roughness_texture = texture,
                         .normal_texture = texture,
                         .backface = Backface::culled});
    materials.push_back({.bump_texture = texture, .normal_mapping = {true, true, true}});
    materials.push_back({.bsdf = Unlit{}});
    Scene scene{.environment = Environment{white * 0.5f}, .camera = Camera{.eye = {0, 0, 7}}};
    Shape shape = ball();
    shape.uvs.clear();
    for (const Vec3f vertex : shape.mesh.vertices())
        shape.uvs.push_back({3 * vertex.x, 3 * vertex.y});
    for (int i = 0; i < std::ssize(materials); ++i) {
        const auto [row, column] = std::div(i, 5);
        add_shape(scene, shape, materials[i], placed({column - 2.0, row - 2.0, 0}, 0.48));
    }
    scene.lights = {{.position = {1, 2, 3}}, {.type = LightType::sun, .direction = {1, 1, -1}}};
    return scene;
}

TEST_CASE("no lobe's bits depend on the instruction set, or on the paths beside it") {
    const Scene scene = scene_of_every_lobe();
    for (const Integrator integrator : {Integrator::path, Integrator::whitted}) {
        RenderOptions options = uneven(integrator);
        options.filter = PixelFilter::gaussian;
        const Film whole = whole_film(Renderer(scene, options));
        CHECK(mean(whole.image()) > 0.1);
        for_each_isa([&] {
            const Renderer renderer(scene, options);
            Film pieces = renderer.make_film();
            for (const int spp : {1, determinism_spp}) renderer.render(pieces, spp);
            CHECK(pieces == whole);
        });
    }
}

TEST_CASE("a film has the same bits on every instruction set, and others for another seed") {
    RenderOptions options = uneven(Integrator::path);
    const Film expected = whole_film(Renderer(mixed_scene(), options));
    for_each_isa([&] { CHECK(whole_film(Renderer(mixed_scene(), options)) == expected); });
    options.seed = 1;
    CHECK(whole_film(Renderer(mixed_scene(), options)) != expected);
}

TEST_CASE("a pass that is stopped can be finished") {
    const Renderer renderer(mixed_scene(), uneven(Integrator::path));
    Film film = renderer.make_film();
    std::atomic<bool> stop = false;
    const ThreadLimit one(1);
    const RenderStats first = renderer.render(
        film, determinism_spp, {[&](std::uint64_t, std::uint64_t) { stop = true; }, &stop});
    CHECK(first.samples > 0);

    std::uint64_t last_done = 0;
    const RenderStats rest = renderer.render(
        film, determinism_spp, {[&](std::uint64_t done, std::uint64_t) { last_done = done; }});
    CHECK(rest.samples > 0);
    CHECK(last_done == rest.samples);
    CHECK(first.samples + rest.samples == 45 * 37 * determinism_spp);
    CHECK(film == whole_film(renderer));
}

TEST_CASE("measuring counts the rays that a render traces") {
    const Renderer renderer(mixed_scene(), uneven(Integrator::whitted));
    Film film = renderer.make_film();
    const std::vector<PixelCost> costs = renderer.measure();
    std::uint64_t rays = 0;
    for (const PixelCost& cost : costs) rays += cost.rays;
    CHECK(rays == renderer.render(film, determinism_spp).rays);
    // The top corner sees the sky, and the bottom middle the floor.
    CHECK(costs[0].rays == determinism_spp);
    CHECK(costs[30 * 45 + 22].triangle_tests > 0);
    CHECK(renderer.camera_rays().size() == costs.size());
}

TEST_CASE("a pass refuses a foreign film and bad tiles") {
    const Renderer renderer(mixed_scene(), uneven(Integrator::ao));
    Film film = renderer.make_film(), plain(45, 37);
    CHECK_THROWS_AS(renderer.render(plain, 1), InputError);
    CHECK_THROWS_AS(plain.image(Layer::depth), InputError);
    CHECK_THROWS_AS(renderer.render(film, std::vector<std::size_t>{1, 1}, 1), InputError);
    CHECK_THROWS_AS(renderer.render(film, std::vector<std::size_t>{4}, 1), InputError);
    CHECK(film == renderer.make_film());
}

}  // namespace
}  // namespace pluck::test
