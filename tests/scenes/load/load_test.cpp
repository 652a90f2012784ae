#include <algorithm>
#include <sstream>

#include "scenes/formats/common/loading.hpp"

namespace pluck::test {
namespace {

TEST_CASE("loading: a file that is no model is named for what it is") {
    for (const std::string name : {"a.obj", "a.ply", "a.stl", "a.off", "a.glb", "a.json", "a"}) {
        check_refused(name, "", "is empty");
        check_refused(name, "\xEF\xBB\xBF \r\n", "is empty");
        check_refused(name, "version https://git-lfs.github.com/spec/v1\noid sha256:0\n",
                      "Git LFS");
        check_refused(name, "\n\n<!DOCTYPE html>", "web page");
        check_refused(name, "\x1F\x8B\x08", "gzip");
    }
    check_refused("a.mtl", "# a library\nnewmtl a\n", "material library");
    check_refused("a.txt", "Dear all,\n", "is not an OBJ");
    const ScratchFolder folder;
    CHECK_THROWS_AS(load_mesh(folder / "gone.obj"), InputError);
    CHECK_THROWS_AS(load_mesh(folder.path()), InputError);
}

TEST_CASE("loading: a built-in name, or one that is nearly right") {
    CHECK(load_scene("cornell").camera.has_value());
    CHECK(load_mesh("cornell").triangles().size() == triangle_count(load_scene("cornell")));
    CHECK_THROWS_WITH_AS(load_scene("cornel"), doctest::Contains("not a built-in scene (cornell, "),
                         InputError);
}

TEST_CASE("loading: warnings are bounded") {
    std::string text = three_vertices + "f 1 2 3\n";
    for (int i = 0; i < 500; ++i) text += "usemtl m" + std::to_string(i) + '\n';
    const Scene scene = scene_of("a.obj", text);
    CHECK(scene.warnings.size() == 101);
    check_mentions(scene.warnings.back(), "further warnings");
}

TEST_CASE("loading: a mesh for queries keeps its file's doubles, and a scene does not") {
    const ScratchFolder folder;
    const auto model = folder.write("a.obj", "v 0 0 0.7\nv 1 0 0.7\nv 0 1 0.7\nf 1 2 3\n");
    const auto placed = folder.write("b.json", R"({"version": 1, "objects": [
        {"mesh": "a.obj", "translate": [0, 0, 0.1]},
        {"mesh": {"vertices": [[0, 0, 0.3], [1, 0, 0], [0, 1, 0]], "triangles": [[0, 1, 2]]}}]})");
    CHECK(load_mesh(model).precise_corners(0)[0].z == 0.7);
    CHECK(load_mesh(placed).precise_corners(0)[0].z == 0.7 + 0.1);
    CHECK(load_mesh(placed).precise_corners(1)[0].z == 0.3);
    for (const auto& file : {model, placed}) {
        const Scene scene = load_scene(file);
        for (const Shape& shape : scene.shapes) CHECK_FALSE(shape.mesh.has_doubles());
        CHECK(std::ranges::equal(flatten(scene).vertices(), load_mesh(file).vertices()));
    }
}

TEST_CASE("loading: real meshes have the triangles that their list says" *
          doctest::test_suite("data")) {
    const std::string readme = read_bytes(data_folder() / "README.md");
    std::istringstream list(readme.substr(readme.find("## Triangle counts")));
    int checked = 0;
    for (std::string row; std::getline(list, row);) {  // | bunny/bun_zipper.ply | 69,451 | ...
        const std::size_t bar = row.find(" | ");
        if (!row.starts_with("| ") || bar == row.npos || row.starts_with("| gltf/")) continue;
        const std::filesystem::path file = data_folder() / row.substr(2, bar - 2);
        if (!is_regular_file(file)) continue;
        CAPTURE(row);
        const Scene scene = load_scene(file);
        CHECK(triangle_count(scene) == std::stoull(replaced(row.substr(bar + 3), ",", "")));
        if (row.starts_with("| staircase/")) {
            REQUIRE(scene.warnings.size() == 1);
            check_mentions(scene.warnings[0], "ICC profile is ignored");
        } else {
            CHECK(scene.warnings.size() == (row.find("undefined materials") == row.npos ? 0 : 1));
        }
        ++checked;
    }
    CHECK(checked >= 39);
}

}  // namespace
}  // namespace pluck::test
