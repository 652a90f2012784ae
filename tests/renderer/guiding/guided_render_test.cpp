#include <doctest/doctest.h>

#include <atomic>
#include <cmath>
#include <cstdlib>
#include <string>
#include <vector>

#include <pluck/accel/runtime.hpp>
#include <pluck/error.hpp>
#include <pluck/internal/film_file.hpp>

#include "renderer/support/test_scenes.hpp"
#include "support/isas.hpp"

namespace pluck::test {
namespace {

/// The picture is large enough to earn a field by its second sample. Only its middle is rendered.
RenderOptions guided_crop(int side, int spp, bool guiding = true) {
    return {.width = 256,
            .height = 256,
            .spp = spp,
            .max_bounces = 4,
            .crop = PixelRect{128 - side / 2, 128 - side / 2, side, side},
            .guiding = guiding};
}

/// A room whose lamp shines only on the ceiling, with a skylight for the sun and the sky.
Scene indirectly_lit_room() {
    Scene scene{.environment = Environment{white},
                .camera = Camera{.eye = {0, -0.9, 0}, .look_at = {0, 0.5, -1}, .up = {0, 0, 1}}};
    Shape walls = cube(true);
    std::vector<Triangle> faces;
    const std::span<const Vec3f> corners = walls.mesh.vertices();
    for (const Triangle& face : walls.mesh.triangles()) {
        if (corners[face[0]].z + corners[face[1]].z + corners[face[2]].z < 3) faces.push_back(face);
    }
    add_shape(scene, {Mesh({corners.begin(), corners.end()}, faces)},
              {.base_color = white * 0.4f, .specular = white * 0.04f, .roughness = 0.5f});
    add_shape(scene, square(), matte(0.6f), placed({0.05, 0, 1}) * upside_down);
    add_shape(scene, square(), emissive(400), placed({0.4, 0.3, 0.85}, 0.05));
    scene.lights = {{.type = LightType::sun, .direction = {0.2, 0, -1}, .angular_diameter = 5}};
    return scene;
}

struct CropEstimate {
    double mean, variance, standard_error;
};

/// Of the red channel, from the samples from 16 to 64. The variance is between two seeds.
CropEstimate late_samples(const Scene& scene, RenderOptions options) {
    constexpr int first = 16, last = 64;
    std::vector<Image> images;
    for (options.seed = 0; options.seed < 2; ++options.seed) {
        const Renderer renderer(scene, options);
        Film film = renderer.make_film();
        for (std::size_t tile = 0; tile < film.tile_count(); ++tile) film.set_samples(tile, first);
        renderer.render(film, last);
        images.push_back(film.image());
    }
    constexpr double scale = static_cast<double>(last) / (last - first);
    const int side = options.crop->width, pixels = side * side;
    double variance = 0;
    for (int i = 0; i < pixels; ++i) {
        const auto [y, x] = std::div(i, side);
        variance += std::pow(scale * (images[0].rgb(x, y).r - images[1].rgb(x, y).r), 2) / 2;
    }
    return {scale * (mean(images[0]) + mean(images[1])) / 2, variance / pixels,
            std::sqrt(variance / 2) / pixels};
}

TEST_CASE("a guided caustic has its closed form, and far less noise") {
    // The floor sees the lamp only in the mirror, at (1, 0, 3).
    Scene scene = empty_scene(0, 0.4, 0.5);
    add_shape(scene, square(), matte(0.5f));
    add_shape(scene, square(), emissive(1000), placed({1, 0, 1}, 0.1));
    add_shape(scene, square(), mirror(1), placed({0, 0, 2}, 3) * upside_down);
    const double radiance = 0.5 / pi * 1000 * 0.04 * (9.0 / 10) / 10;

    RenderOptions options = guided_crop(32, 64);
    options.max_bounces = 2;
    const CropEstimate guided = late_samples(scene, options);
    CHECK(guided.mean == about(radiance, 0.02));
    options.guiding = false;
    CHECK(guided.variance * 50 < late_samples(scene, options).variance);
}

TEST_CASE("guiding lowers the noise of a room, and keeps its brightness") {
    const CropEstimate guided = late_samples(indirectly_lit_room(), guided_crop(64, 64));
    const CropEstimate plain = late_samples(indirectly_lit_room(), guided_crop(64, 64, false));
    const double error = std::hypot(guided.standard_error, plain.standard_error);
    CHECK(error < 0.01 * plain.mean);
    CHECK(std::abs(guided.mean - plain.mean) < 4 * error);
    CHECK(guided.variance * 2 < plain.variance);
}

Film guided_film(const Renderer& renderer) {
    Film film = renderer.make_film();
    renderer.render(film, *renderer.options().spp);
    return film;
}

bool is_guided(const Scene& scene, int spp) {
    return guided_film(Renderer(scene, guided_crop(16, spp))) !=
           guided_film(Renderer(scene, guided_crop(16, spp, false)));
}

TEST_CASE("a guided film has the same bits however it is made") {
    const Scene scene = indirectly_lit_room();
    const Renderer trained(scene, guided_crop(40, 7));
    const Film whole = guided_film(trained);
    CHECK(whole != guided_film(Renderer(scene, guided_crop(40, 7, false))));
    for_each_isa([&] { CHECK(guided_film(trained) == whole); });

    const Image part = guided_film(Renderer(scene, guided_crop(2, 7))).image();
    CHECK(part.rgb(1, 0) == whole.image().rgb(20, 19));

    // On one thread, for another total, with tiles out of step, and stopped while it trains.
    const ThreadLimit one(1);
    const Renderer renderer(scene, guided_crop(40, 1000));
    Film pieces = renderer.make_film();
    renderer.render(pieces, std::vector<std::size_t>{1}, 1);
    std::atomic<bool> stop = false;
    const RenderControl stopper{[&](std::uint64_t, std::uint64_t) { stop = true; }, &stop};
    CHECK(renderer.render(pieces, std::vector<std::size_t>{1}, 7, stopper).samples == 0);
    renderer.render(pieces, std::vector<std::size_t>{2}, 5);
    renderer.render(pieces, 7);
    CHECK(pieces == whole);
}

TEST_CASE("neither the first sample nor an easy scene are guided") {
    const Scene room = indirectly_lit_room();
    CHECK(guided_film(Renderer(room, guided_crop(16, 1))) ==
          guided_film(Renderer(room, guided_crop(16, 1, false))));
    CHECK(is_guided(room, 2));

    Scene open = empty_scene(1, 3);
    add_shape(open, square(), matte(0.5f), placed({0, 0, -1}, 2));
    add_shape(open, ball(), matte(0.5f), placed({0.8, 0, 0}));
    CHECK(!is_guided(open, 20));
}

TEST_CASE("a modest gain is worth guiding where rays are dear, as they are among instances") {
    Scene room{.camera = Camera{.eye = {0, -0.9, 0}, .look_at = {0, 1, -0.5}, .up = {0, 0, 1}}};
    add_shape(room, cube(true), matte(0.7f));
    add_shape(room, square(), emissive(10), placed({0, 0, 0.99}, 0.25) * upside_down);
    add_shape(room, square(), matte(0.7f), placed({0, 0.3, -0.2}, 0.5));
    CHECK(!is_guided(room, 20));

    // They are outside, and too many to be merged.
    add_shape(room, ball(), matte(0.5f), placed({5, 0, 0}));
    const MeshInstance instance = room.instances.back();
    room.instances.resize(1'000'000 / room.shapes.back().mesh.triangles().size(), instance);
    CHECK(is_guided(room, 20));
}

TEST_CASE("guiding does not depend on the unit of light, even where only a caustic brings any") {
    // The floor is shaded from the sun, and sees it in a mirror.
    const auto picture = [](float irradiance) {
        Scene scene = empty_scene(0, 0.4, 0.5);
        add_shape(scene, square(), matte(0.5f), placed({}, 0.3));
        add_shape(scene, square(), mirror(1), placed({0, 0, 1}, 3) * upside_down);
        scene.lights = {{.type = LightType::sun,
                         .intensity = white * irradiance,
                         .direction = {1, 0, 1},
                         .angular_diameter = 0.5,
                         .visible = true}};
        return guided_film(Renderer(scene, guided_crop(32, 20))).image();
    };
    constexpr float dimming = 0x1p-20f;
    const double bright = mean(picture(1));
    CHECK(bright > 0);
    CHECK(mean(picture(dimming)) == about(bright * dimming, 1e-4));
}

TEST_CASE("guided and unguided films are different renders") {
    const Scene scene = indirectly_lit_room();
    const std::string on = fingerprint(scene, Renderer(scene, guided_crop(2, 1))),
                      off = fingerprint(scene, Renderer(scene, guided_crop(2, 1, false)));
    CHECK_THROWS_WITH_AS(compare_fingerprints(on, off, "a.ckpt"),
                         "a.ckpt is from another render: it differs in --no-guiding", InputError);
}

}  // namespace
}  // namespace pluck::test
