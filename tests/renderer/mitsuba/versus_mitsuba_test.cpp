// Mitsuba scenes against Mitsuba's own pictures of them, to the limits of bench/versus-mitsuba.
#include <algorithm>
#include <filesystem>
#include <numeric>
#include <string>
#include <utility>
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

constexpr double whole_limit = 0.01, cell_limit = 0.03;

std::vector<PixelRect> grid_over(const Image& image) {
    const int width = image.width() / 8, height = image.height() / 8;
    std::vector<PixelRect> cells(64);
    for (int i = 0; i < 64; ++i) cells[i] = {i % 8 * width, i / 8 * height, width, height};
    return cells;
}

/// The worst over the channels.
double error_against(Vec3d color, Vec3d expected, double floor) {
    const Vec3d off = abs(color - expected);
    return std::max(
        {off.x / (expected.x + floor), off.y / (expected.y + floor), off.z / (expected.z + floor)});
}

/// A picture's means over the cells of an 8x8 grid, against those of a reference.
class GridComparison {
public:
    GridComparison(const Image& image, const Image& reference) : floor_(mean(reference) / 100) {
        for (const PixelRect cell : grid_over(reference)) {
            colors.push_back(mean_color(image, cell));
            expected_.push_back(mean_color(reference, cell));
        }
    }

    std::vector<Vec3d> colors;

    double error_in(std::size_t cell) const {
        return error_against(colors[cell], expected_[cell], floor_);
    }
    double worst_cell() const {
        double worst = 0;
        for (std::size_t i = 0; i < colors.size(); ++i) worst = std::max(worst, error_in(i));
        return worst;
    }
    double whole() const {
        return error_against(std::accumulate(colors.begin(), colors.end(), Vec3d{}),
                             std::accumulate(expected_.begin(), expected_.end(), Vec3d{}), 0);
    }
    bool passes() const { return whole() <= whole_limit && worst_cell() <= cell_limit; }

private:
    std::vector<Vec3d> expected_;
    double floor_;
};

/// A cell that is off gets more samples, which take away noise but no error in a model.
void check_against_reference(const Scene& scene, const std::string& name, int spp) {
    const Image reference = mitsuba_reference(name);
    RenderOptions options{.width = reference.width(), .height = reference.height(), .spp = spp};
    GridComparison comparison(render(scene, options), reference);
    const std::vector<PixelRect> cells = grid_over(reference);
    for (std::size_t i = 0; i < cells.size(); ++i) {
        options.crop = cells[i];
        for (const int times : {8, 64}) {
            if (comparison.error_in(i) <= cell_limit) break;
            options.spp = times * spp;
            comparison.colors[i] =
                mean_color(render(scene, options), {0, 0, cells[i].width, cells[i].height});
        }
    }
    CHECK_MESSAGE(comparison.passes(), name, ": mean ", comparison.whole(), ", worst cell ",
                  comparison.worst_cell());
}

Scene published_scene(const std::string& name) {
    return load_scene(data_folder() / "mitsuba" / name / "scene.xml");
}

}  // namespace

TEST_CASE(
    "each BSDF, emitter, shape, texture, sensor and filter of Mitsuba's matches its picture") {
    const std::vector<std::string> names = tiny_scene_names();
    REQUIRE(names.size() > 70);
    for (const std::string& name : names) {
        const Scene scene = load_scene(mitsuba_folder() / "scenes" / (name + ".xml"));
        CHECK_MESSAGE(scene.warnings.empty(), name);
        check_against_reference(scene, name, *scene.settings.spp);
    }
}

TEST_CASE("no picture of Mitsuba's passes for another, so a wrong lobe or filter fails") {
    std::vector<std::pair<std::string, Image>> seen;
    for (const std::string& name : tiny_scene_names()) {
        const Image image = mitsuba_reference(name);
        for (const auto& [other_name, other] : seen) {
            if (other.width() != image.width() || other.height() != image.height()) continue;
            if (GridComparison(image, other).passes()) FAIL_CHECK(name, " passes for ", other_name);
        }
        seen.emplace_back(name, image);
    }
    CHECK(seen.size() > 70);
}

TEST_CASE("veach-mis matches Mitsuba's" * doctest::test_suite("data")) {
    check_against_reference(published_scene("veach-mis"), "veach-mis", 512);
}

// Its caustics come as fireflies, and at these samples one of them adds 7% of the picture's mean to
// its cell. So only most cells can be within the limit, and the rest within a few fireflies.
TEST_CASE("veach-bidir matches Mitsuba's but for fireflies" * doctest::test_suite("data")) {
    const Image reference = mitsuba_reference("veach-bidir");
    const Image image = render(published_scene("veach-bidir"), {.width = 64, .spp = 4096});
    const GridComparison comparison(image, reference);
    CHECK(comparison.whole() <= whole_limit);
    const std::vector<PixelRect> cells = grid_over(reference);
    int within_limit = 0;
    for (std::size_t i = 0; i < cells.size(); ++i) {
        within_limit += comparison.error_in(i) <= cell_limit;
        const Vec3d expected = mean_color(reference, cells[i]);
        const Vec3d excess = abs(comparison.colors[i] - expected) - expected * cell_limit;
        CHECK_MESSAGE(std::max({excess.x, excess.y, excess.z}) <= mean(reference) / 4, "cell ", i);
    }
    CHECK(within_limit >= 40);
}

TEST_CASE("the staircase matches Mitsuba's" * doctest::test_suite("data")) {
    check_against_reference(published_scene("staircase"), "staircase", 256);
}

}  // namespace pluck::test
