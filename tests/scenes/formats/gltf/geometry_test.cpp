#include <doctest/doctest.h>

#include "scenes/formats/gltf/gltf_file.hpp"
#include "scenes/text/encodings.hpp"

namespace pluck::test {
namespace {

using Points = std::vector<Vec3d>;

/// Of all triangles, in the world.
Points world_corners(const Scene& scene) {
    const Mesh mesh = flatten(scene);
    Points points;
    for (std::size_t i = 0; i < mesh.triangles().size(); ++i) {
        for (const Vec3f corner : mesh.corners(i)) points.push_back(mesh.origin() + Vec3d(corner));
    }
    return points;
}

bool has_corners(const Scene& scene, const Points& expected) {
    return std::ranges::equal(world_corners(scene), expected,
                              [](Vec3d a, Vec3d b) { return length(a - b) < 1e-6; });
}

const Points first_triangle{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}};

}  // namespace

TEST_CASE("glTF: a buffer may be a chunk, a data URI or a file, and the JSON in any encoding") {
    GltfFile file;
    CHECK(has_corners(file.load(), first_triangle));

    const ScratchFolder folder;
    folder.write("Old barn+é.BIN", file.buffer + "padding");
    folder.write("50%25.bin", file.buffer);
    for (const char* uri :
         {"data:any/thing;base64,AAAAAAAAAAAAAAAAAACAPwAAAAAAAAAAAAAAAAAAgD8AAAAA",
          "old%20barn+%C3%A9.bin", "C:\\work\\Old barn+é.BIN", "50%25.bin"}) {
        file.json["buffers"][0]["uri"] = uri;
        const std::string text = file.json.dump(2, ' ', true);
        INFO(text);
        CHECK(has_corners(load_scene(folder.write("model.gltf", "\uFEFF" + text)), first_triangle));
        CHECK(has_corners(load_scene(folder.write("MODEL.GLTF", as_utf16(text))), first_triangle));
    }
}

TEST_CASE("glTF: nodes scale, rotate and translate, within their parents") {
    GltfFile file;
    file.set("/nodes", R"([{"matrix": [2,0,0,0, 0,2,0,0, 0,0,2,0, 0,0,7,1], "children": [1.0]},
        {"mesh": 0, "scale": [3,1,1], "rotation": [0,0,0.70710678,0.70710678], "translation": [1,0,0]}])");
    CHECK(has_corners(file.load(), {{2, 0, 7}, {2, 6, 7}, {0, 0, 7}}));
}

TEST_CASE("glTF: the scene shown is the default one, else all roots, else all meshes") {
    GltfFile file;
    file.set("/nodes", R"([{"mesh": 0}, {"mesh": 0, "children": [2]}, {"mesh": 0}])");
    file.set("/scenes/1", R"({"nodes": [1]})").set("/scene", "1");
    CHECK(file.load().instances.size() == 2);
    CHECK(file.load().shapes.size() == 1);
    file.json.erase("scene");
    file.json.erase("scenes");
    CHECK(file.load().instances.size() == 3);
    file.json.erase("nodes");
    CHECK(file.load().instances.size() == 1);
}

TEST_CASE("glTF: a scale of zero flattens or hides") {
    GltfFile file;
    file.set("/nodes",
             R"([{"mesh": 0, "scale": [2,2,0], "children": [1]}, {"mesh": 0, "scale": [0,0,0]}])");
    const Scene scene = file.load();
    CHECK(has_corners(scene, {{0, 0, 0}, {2, 0, 0}, {0, 2, 0}}));
    CHECK(determinant(scene.instances.at(0).transform) != 0);
}

TEST_CASE("glTF: EXT_mesh_gpu_instancing places copies within the node") {
    GltfFile file;
    file.node()["translation"] = {0, 0, 5};
    Json& attributes = file.node()["extensions"]["EXT_mesh_gpu_instancing"]["attributes"];
    attributes["TRANSLATION"] = file.add<float>("VEC3", {1, 0, 0, 0, 0, 1});
    attributes["ROTATION"] = file.add<std::int8_t>("VEC4", {0, 0, 0, 127, 0, 0, -128, 127}, true);
    attributes["SCALE"] = file.add<float>("VEC3", {1, 1, 1, 2, 3, 1});
    const Scene scene = file.load();
    CHECK(scene.shapes.size() == 1);
    CHECK(has_corners(scene, {{1, 0, 5}, {2, 0, 5}, {1, 1, 5}, {0, 0, 6}, {0, -2, 6}, {3, 0, 6}}));
}

TEST_CASE("glTF: strips and fans keep their winding") {
    GltfFile file;
    file.primitive()["attributes"]["POSITION"] =
        file.add<float>("VEC3", {0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0});
    file.primitive()["mode"] = 5;
    CHECK(has_corners(file.load(),
                      {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}}));
    file.primitive()["mode"] = 6;
    file.primitive()["indices"] = file.add<std::uint8_t>("SCALAR", {0, 1, 3, 2});
    CHECK(has_corners(file.load(),
                      {{1, 0, 0}, {1, 1, 0}, {0, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 0}}));
}

TEST_CASE("glTF: accessors may be strided, normalised and sparse") {
    GltfFile file;
    SUBCASE("strided") {
        file.primitive()["attributes"]["POSITION"] =
            file.add<std::int16_t>("VEC3", {9, 9, 0, 0, 0, 9, 32767, 0, 0, 9, 0, -32768, 0}, true);
        file.set("/bufferViews/1/byteStride", "8")
            .set("/accessors/1/byteOffset", "4")
            .set("/accessors/1/count", "3");
        CHECK(has_corners(file.load(), {{0, 0, 0}, {1, 0, 0}, {0, -1, 0}}));
    }
    SUBCASE("sparse") {
        file.add_view<std::uint16_t>({0, 2});
        file.add_view<float>({5, 5, 5, 7, 7, 7});
        file.set("/accessors/0/sparse", R"({"count": 2, "values": {"bufferView": 2},
            "indices": {"bufferView": 1, "componentType": 5123}})");
        CHECK(has_corners(file.load(), {{5, 5, 5}, {1, 0, 0}, {7, 7, 7}}));
        file.json["accessors"][0].erase("bufferView");
        CHECK(has_corners(file.load(), {{5, 5, 5}, {0, 0, 0}, {7, 7, 7}}));
    }
}

TEST_CASE("glTF: primitives join, each with its own part of a shared accessor") {
    GltfFile file;
    std::vector<float> many(300);
    many[3 * 50] = many[3 * 99 + 1] = 2;
    Json second = {{"material", 0}};
    second["attributes"]["POSITION"] = file.add("VEC3", many);
    second["attributes"]["COLOR_0"] = file.add("VEC4", std::vector<std::uint8_t>(400, 51), true);
    second["indices"] = file.add<std::uint32_t>("SCALAR", {99, 7, 50});
    file.json["meshes"][0]["primitives"].push_back(second);
    file.set("/materials", "[{}]")
        .set("/meshes/0/primitives/2", R"({"attributes": {"POSITION": 0}, "mode": 1})");

    const Scene scene = file.load();
    CHECK(has_corners(scene, {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 2, 0}, {0, 0, 0}, {2, 0, 0}}));
    const Shape& shape = scene.shapes.at(0);
    CHECK(shape.triangle_materials == std::vector<std::uint32_t>{0, 1});
    REQUIRE(shape.colors.size() == 6);
    CHECK(shape.colors[0] == Rgb{1, 1, 1});
    CHECK(shape.colors[5] == Rgb{0.2f, 0.2f, 0.2f});
    CHECK(scene.warnings.at(0).ends_with("points and lines are left out"));
}

TEST_CASE("glTF: morph targets take the node's weights, else the mesh's") {
    GltfFile file;
    file.primitive()["targets"][0]["POSITION"] =
        file.add<float>("VEC3", {0, 0, 4, 0, 0, 0, 0, 0, 0});
    file.set("/meshes/0/weights", "[0.5]");
    CHECK(world_corners(file.load()).at(0) == Vec3d{0, 0, 2});
    file.set("/nodes/0/weights", "[0.25]");
    CHECK(world_corners(file.load()).at(0) == Vec3d{0, 0, 1});
}

TEST_CASE("glTF: a skin's joints place its mesh, and its node does not") {
    GltfFile file;
    file.set("/nodes", R"([{"mesh": 0, "skin": 0, "translation": [9,9,9]},
        {"translation": [0,0,2], "children": [2]}, {"translation": [0,0,4]}])");
    file.set("/scenes/0/nodes", "[0, 1]").set("/skins", R"([{"joints": [1, 2]}])");
    Json& attributes = file.primitive()["attributes"];
    attributes["JOINTS_0"] = file.add<std::uint8_t>("VEC4", {0, 9, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0});
    attributes["WEIGHTS_0"] = file.add<float>("VEC4", {1, 0, 0, 0, 1, 0, 0, 0, 0.5, 0.5, 0, 0});
    CHECK(has_corners(file.load(), {{0, 0, 2}, {1, 0, 6}, {0, 1, 4}}));

    std::vector<float> unbind(32);
    for (const int diagonal : {0, 5, 10, 15, 16, 21, 26, 31}) unbind[diagonal] = 1;
    unbind[14] = -2;
    unbind[30] = -6;
    file.json["skins"][0]["inverseBindMatrices"] = file.add("MAT4", unbind);
    CHECK(has_corners(file.load(), first_triangle));
}

TEST_CASE("glTF: a chain of nodes may be deeper than the stack") {
    constexpr int depth = 20'000;
    GltfFile file;
    for (int i = 0; i < depth; ++i) file.json["nodes"][i] = {{"children", {i + 1}}};
    file.json["nodes"][depth] = {{"mesh", 0}};
    CHECK(has_corners(file.load(), first_triangle));
}

TEST_CASE("glTF: real files have their published triangle counts" * doctest::test_suite("data")) {
    const std::pair<const char*, std::uint64_t> files[] = {
        {"AlphaBlendModeTest/AlphaBlendModeTest.glb", 61},
        {"Box With Spaces/glTF/Box With Spaces.gltf", 12},
        {"Cameras/glTF-Embedded/Cameras.gltf", 2},
        {"CesiumMilkTruck/CesiumMilkTruck.glb", 3624},
        {"DamagedHelmet/DamagedHelmet.gltf", 15'452},
        {"OrientationTest/glTF-Binary/OrientationTest.glb", 524},
        {"lights_punctual/lights.gltf", 1724},
        {"teapots_galore/teapots_galore.gltf", 7'656'770},
    };
    for (const auto& [name, triangles] : files) {
        const Scene scene = load_scene(data_folder() / "gltf" / name);
        CHECK(triangle_count(scene) == triangles);
        CHECK(scene.warnings.empty());
    }
}

}  // namespace pluck::test
