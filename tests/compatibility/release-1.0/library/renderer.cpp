#include <numbers>

#include <pluck/renderer/film.hpp>
#include <pluck/renderer/options.hpp>
#include <pluck/renderer/renderer.hpp>

#include "expect.hpp"

namespace {

using namespace pluck;

static_assert(static_cast<int>(Layer::depth) == 3 && Film::tile_size == 32);
static_assert(RenderOptions::max_spp >= 1 << 24 && RenderOptions::bounce_limit >= 1024);

/// A wall of albedo 0.5 that fills the view, under a sun that makes that its radiance too.
Scene sunlit_wall() {
    Scene scene;
    scene.add({Mesh({{-99, -99, 0}, {99, -99, 0}, {0, 99, 0}}, {{0, 1, 2}})});
    scene.materials[0].base_color = {0.5f, 0.5f, 0.5f};
    scene.lights.push_back(
        {LightType::sun, Rgb{1, 1, 1} * std::numbers::pi_v<float>, {}, {0, 0, -1}});
    scene.camera = Camera{{0, 0, 2}};
    return scene;
}

void check_options(const RenderOptions& options) {
    const Renderer renderer(sunlit_wall(), options);
    const RenderOptions& o = renderer.options();
    expect(o.width == 8 && o.height == 6 && o.spp == 2 && o.integrator == Integrator::path);
    expect(o.max_bounces == 3 && o.seed == 4 && o.crop == PixelRect{1, 2, 4, 3} && o.clamp == 5);
    expect(o.ao_distance == 6 && o.transparent && o.guides && o.tree.builder == Builder::sbvh);
    const Camera& camera = renderer.camera();
    expect(camera.eye.z == 3 && camera.look_at.z == 1 && camera.up.x == 1 && camera.fov == 30);
    expect(camera.aperture == 0.125 && camera.focus_distance == 2);

    Film film = renderer.make_film();
    const RenderStats stats = renderer.render(film, 2);
    expect(stats.samples == 24 && stats.rays >= 24 && stats.seconds >= 0);
    expect(film.width() == 4 && film.height() == 3 && film.transparent() && film.guides());
    expect(film.channels() == 11 && film.sums(0).size() == 132 && film.samples(0) == 2);
    expect(near(film.sums(0)[0], 1, 1e-5) && film.sums(0)[3] == 2 &&
           near(film.sums(0)[10], 6, 1e-4));
    expect(film.image(Layer::color).alpha(0, 0) == 1 && film.image(Layer::albedo).at(0, 0) == 0.5f);
    expect(near(film.image(Layer::normal).at(0, 0, 2), 1) &&
           near(film.image(Layer::depth).at(0, 0), 3, 1e-4));
}

void use_options() {
    // clang-format off
    check_options({8, 6, 2, Integrator::path, 3, 4,
                   {Vec3d{0, 0, 3}, Vec3d{0, 0, 1}, Vec3d{1, 0, 0}, 30, std::nullopt, 0.125, 2},
                   PixelRect{1, 2, 4, 3}, 5, 6, true, true, {Builder::sbvh}});
    check_options({.width = 8, .height = 6, .spp = 2, .integrator = Integrator::path,
                   .max_bounces = 3, .seed = 4,
                   .camera = CameraOptions{.eye = Vec3d{0, 0, 3}, .look_at = Vec3d{0, 0, 1},
                                           .up = Vec3d{1, 0, 0}, .fov = 30,
                                           .orthographic_height = std::nullopt, .aperture = 0.125,
                                           .focus_distance = 2},
                   .crop = PixelRect{.x = 1, .y = 2, .width = 4, .height = 3}, .clamp = 5,
                   .ao_distance = 6, .transparent = true, .guides = true,
                   .tree = {.builder = Builder::sbvh}});
    // clang-format on
    expect(is_refused([] { render(sunlit_wall(), {.spp = -1}); }));
}

void use_passes() {
    const RenderOptions options{.width = 40, .height = 4, .spp = 2};
    const Image whole = render(sunlit_wall(), options);
    expect(whole.channels() == 3 && near(whole.at(20, 2), 0.5, 1e-5));

    const Renderer renderer =
        Renderer(std::make_shared<const Scene>(sunlit_wall())).with_options(options);
    Film film(40, 4), copy(40, 4, false, false);
    std::atomic<bool> stop = false;
    const auto progress = [](std::uint64_t done, std::uint64_t total) { expect(done <= total); };
    const std::vector<std::size_t> second{1};
    renderer.render(film, second, 1, {progress, &stop});
    expect(film.tile_count() == 2 && film.samples(0) == 0 && film.samples(1) == 1);
    renderer.render(film, 2, RenderControl{.progress = progress, .stop = &stop});
    expect(film.image() == whole && film.bounds(1) == PixelRect{32, 0, 8, 4});

    // A tile's sums and samples are all it takes to save or send it.
    for (std::size_t tile = 0; tile < film.tile_count(); ++tile) {
        std::ranges::copy(film.sums(tile), copy.sums(tile).begin());
        copy.set_samples(tile, film.samples(tile));
    }
    expect(copy == film && film.channels() == 4);

    const std::vector<Ray> rays = renderer.camera_rays(1);
    expect(rays.size() == 160 && renderer.tree().occluded(renderer.camera_rays()[0]));
    const PixelCost cost = renderer.measure()[0], listed{1, 2, 3};
    expect(cost.rays > 0 && listed.box_tests == 2 && listed.triangle_tests == 3);
    expect(renderer.build_seconds() >= 0 && RenderStats{1, 2, 3}.rays == 2);
}

}  // namespace

void use_renderer() {
    use_options();
    use_passes();
}
