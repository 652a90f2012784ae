#include <algorithm>
#include <set>

#include <doctest/doctest.h>

#include <pluck/renderer/renderer.hpp>
#include <pluck/scenes/load.hpp>
#include <pluck/scenes/parts.hpp>

namespace pluck::test {
namespace {

TEST_CASE("part ids: each pixel has the part at its centre, whatever the lens, filter and crop") {
    // Unit squares of two triangles, in a view that is 4 by 2 at 20 pixels to the unit.
    Scene scene;
    scene.add({Mesh({{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}}, {{0, 1, 2}, {0, 2, 3}})},
              {.translation = {-2, 0, 0}});
    scene.instances.push_back({0, {.translation = {0.51, -1, 0}}});
    scene.part_names = {"halves", "upper half"};
    scene.part_runs = {{0, 0, 2, 0}, {1, 0, 1, 0}, {1, 1, 2, 1}};
    scene.camera =
        Camera{.eye = {0, 0, 5}, .orthographic_height = 2, .aperture = 1, .focus_distance = 1};
    const auto expected = [](int column, int row) {
        const double x = (column + 0.5) / 20 - 2, y = 1 - (row + 0.5) / 20;
        if (x < -1 && y > 0) return 0u;
        if (x < 0.51 || x > 1.51 || y > 0) return no_part;
        return y + 1 > x - 0.51 ? 1u : 0u;
    };
    for (const PixelRect crop : {PixelRect{0, 0, 80, 40}, PixelRect{15, 3, 50, 35}}) {
        RenderOptions options{.width = 80, .height = 40};
        options.crop = crop;
        options.filter = PixelFilter::gaussian;
        std::vector<std::uint32_t> wanted(crop.width * crop.height);
        for (int i = 0; i < crop.width * crop.height; ++i)
            wanted[i] = expected(crop.x + i % crop.width, crop.y + i / crop.width);
        CHECK(Renderer(scene, options).part_ids() == wanted);
    }
}

TEST_CASE("part ids: the Cornell box shows all its parts, and what is cut out shows none") {
    Scene scene = load_scene("cornell");
    const RenderOptions options{.width = 48, .height = 48};
    const std::vector<std::uint32_t> ids = Renderer(scene, options).part_ids();
    std::set seen(ids.begin(), ids.end());
    seen.erase(no_part);
    CHECK(seen.size() == 8);
    CHECK(scene.part_names.at(ids[24 * 48 + 4]) == "red wall");

    scene.materials.at(3).opacity = 0;
    CHECK(Renderer(scene, options).part_ids()[24 * 48 + 4] == no_part);
}

}  // namespace
}  // namespace pluck::test
