// Pictures of real files against Mitsuba's, which were rendered with 4096 samples.
#include <pluck/output/image_file.hpp>
#include <pluck/scenes/load.hpp>

#include "renderer/support/test_scenes.hpp"
#include "support/files.hpp"

namespace pluck::test {
namespace {

/// The largest of the channels' |a - b| / (b + floor), between the means over a rectangle.
double disagreement(const Image& image, const Image& reference, PixelRect rect, double floor) {
    const Vec3d expected = mean_color(reference, rect);
    const Vec3d error = abs(mean_color(image, rect) - expected);
    return std::max({error.x / (expected.x + floor), error.y / (expected.y + floor),
                     error.z / (expected.z + floor)});
}

void check_against_mitsuba(const Scene& scene, RenderOptions options, const char* picture) {
    constexpr int side = 256, cells = 8, cell = side / cells;
    const Image reference = read_image(data_folder() / "reference-mitsuba" / picture);
    options.width = options.height = side;
    options.spp = 64;
    const Image image = render(scene, options);

    CHECK(disagreement(image, reference, {0, 0, side, side}, 0) < 0.01);
    double worst_cell = 0;
    for (int i = 0; i < cells * cells; ++i) {
        const PixelRect rect{i % cells * cell, i / cells * cell, cell, cell};
        worst_cell = std::max(worst_cell, disagreement(image, reference, rect, 0.01));
    }
    CHECK(worst_cell < 0.03);
}

}  // namespace

TEST_CASE("the Cornell box matches Mitsuba's" * doctest::test_suite("data")) {
    const CameraOptions camera{
        .eye = Vec3d{278, 273, -800}, .look_at = Vec3d{278, 273, 0}, .fov = 39.3077};
    check_against_mitsuba(load_scene(data_folder() / "reference-mitsuba/cbox.obj"),
                          {.max_bounces = 5, .camera = camera}, "ref-cbox-d6-4096.pfm");
}

TEST_CASE("a room lit by the sky matches Mitsuba's" * doctest::test_suite("data")) {
    Scene room = load_scene(data_folder() / "reference-mitsuba/room.obj");
    room.environment = Environment{white};
    room.camera = Camera{.eye = {-0.5, 0, 0}, .look_at = {1, 0, 0}, .up = {0, 0, -1}, .fov = 90};
    check_against_mitsuba(room, {.max_bounces = 3}, "ref-room-4096.pfm");
}

}  // namespace pluck::test
