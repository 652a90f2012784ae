// Mitsuba scenes against Mitsuba's own pictures of them, to the limits of bench/versus-mitsuba.
#include <algorithm>
#include <filesystem>
#include <string>
#include <vector>

#include <pluck/output/image_file.hpp>
#include <pluck/scenes/load.hpp>

#include "renderer/support/test_scenes.hpp"
#include "support/files.hpp"

namespace pluck::test {
namespace {

std::filesystem::path mitsuba_folder() {
    return source_folder() / "tests/renderer/mitsuba";
}

Image mitsuba_reference(const std::string& name) {
    return read_image(mitsuba_folder() / "references" / (name + ".exr"));
}

std::vector<std::string> tiny_scene_names() {
    std::vector<std::string> names;
    for (const auto& entry : std::filesystem::directory_iterator(mitsuba_folder() / "scenes")) {
        if (entry.path().extension() == ".xml") names.push_back(entry.path().stem());
    }
    std::ranges::sort(names);
    return names;
}

/// The worst relative errors over the channels: of the whole picture, and of an 8x8 grid's cells.
struct GridErrors {
    double whole = 0, cell = 0;

    GridErrors(const Image& image, const Image& reference) {
        const int width = reference.width(), height = reference.height();
        const auto error = [&](PixelRect rect, double floor) {
            const Vec3d expected = mean_color(reference, rect);
            const Vec3d off = abs(mean_color(image, rect) - expected);
            return std::max({off.x / (expected.x + floor), off.y / (expected.y + floor),
                             off.z / (expected.z + floor)});
        };
        whole = error({0, 0, width, height}, 0);
        const double floor = mean(reference) / 100;
        for (int i = 0; i < 64; ++i) {
            const PixelRect rect{i % 8 * width / 8, i / 8 * height / 8, width / 8, height / 8};
            cell = std::max(cell, error(rect, floor));
        }
    }

    bool pass() const { return whole <= 0.01 && cell <= 0.03; }
};

void check_published_scene(const std::string& name, int spp) {
    const Image reference = mitsuba_reference(name);
    const Scene scene = load_scene(data_folder() / "mitsuba" / name / "scene.xml");
    const GridErrors errors(
        render(scene, {.width = reference.width(), .height = reference.height(), .spp = spp}),
        reference);
    CHECK_MESSAGE(errors.pass(), "mean ", errors.whole, ", worst cell ", errors.cell);
}

}  // namespace

TEST_CASE(
    "each BSDF, emitter, shape, texture, sensor and filter of Mitsuba's matches its picture") {
    const std::vector<std::string> names = tiny_scene_names();
    REQUIRE(names.size() > 70);
    for (const std::string& name : names) {
        const Scene scene = load_scene(mitsuba_folder() / "scenes" / (name + ".xml"));
        CHECK_MESSAGE(scene.warnings.empty(), name);
        const Image image = render(scene, {}), reference = mitsuba_reference(name);
        REQUIRE(image.width() == reference.width());
        REQUIRE(image.height() == reference.height());
        // The scene's own samples mostly do. More take away noise, but no error in a model.
        GridErrors errors(image, reference);
        for (const int times : {4, 16}) {
            if (errors.pass()) break;
            errors = {render(scene, {.spp = times * *scene.settings.spp}), reference};
        }
        CHECK_MESSAGE(errors.pass(), name, ": mean ", errors.whole, ", worst cell ", errors.cell);
    }
}

TEST_CASE("no picture of Mitsuba's passes for another, so a wrong lobe or filter fails") {
    std::vector<std::pair<std::string, Image>> seen;
    for (const std::string& name : tiny_scene_names()) {
        const Image image = mitsuba_reference(name);
        for (const auto& [other_name, other] : seen) {
            if (other.width() != image.width() || other.height() != image.height()) continue;
            if (GridErrors(image, other).pass()) FAIL_CHECK(name, " passes for ", other_name);
        }
        seen.emplace_back(name, image);
    }
    CHECK(seen.size() > 70);
}

TEST_CASE("veach-mis matches Mitsuba's" * doctest::test_suite("data")) {
    check_published_scene("veach-mis", 256);
}

TEST_CASE("veach-bidir matches Mitsuba's" * doctest::test_suite("data")) {
    check_published_scene("veach-bidir", 4096);
}

TEST_CASE("the staircase matches Mitsuba's" * doctest::test_suite("data")) {
    check_published_scene("staircase", 1024);
}

}  // namespace pluck::test
