#include <doctest/doctest.h>

#include <pluck/error.hpp>

#include "scenes/formats/gltf/gltf_file.hpp"

namespace pluck::test {

using doctest::Contains;

TEST_CASE("glTF: an error is refused with its place and cause") {
    const std::string deep = std::string(300, '[') + std::string(300, ']');
    const std::array<const char*, 3> cases[] = {
        {"/asset/version", R"("1.0")", "asset.version: glTF \"1.0\" cannot be read"},
        {"/extensionsRequired", R"(["WEB3D_quantized_attributes"])", "WEB3D_quantized_attributes"},
        {"/nodes/0/translation", R"([1, "2", 3])", "nodes[0].translation[1]: expected a number"},
        {"/nodes/0/rotation", "[0, 0, 1]", "expected a list of 4 numbers"},
        {"/nodes/0/scale", "[1e300, 1, 1]", "nodes[0]: its transform"},
        {"/nodes/0/mesh", "3", "nodes[0].mesh: refers to meshes[3], but the file has 1"},
        {"/nodes/0/children", "[0]", "nodes[0] is its own ancestor"},
        {"/nodes/0/extras", deep.c_str(), "nested deeper than the limit"},
        {"/scenes/0/nodes", "[]", "has no triangles"},
        {"/meshes/0/primitives/0/mode", "1", "only points or lines"},
        {"/meshes/0/primitives/0/indices", "0", "accessors[0]: has 3 components"},
        {"/accessors/0/count", "6", "accessors[0]: needs 72 bytes of bufferViews[0]"},
        {"/accessors/0/count", "2000000000", "limit of 250000000 triangles"},
        {"/accessors/0/componentType", "5128", "5128 is not a componentType"},
        {"/accessors/0", R"({"count": 600000000, "type": "VEC3", "componentType": 5126})",
         "has no data"},
        {"/accessors/0/sparse", R"({"count": 2, "values": {"bufferView": 0},
            "indices": {"bufferView": 0, "componentType": 5121}})",
         "sparse indices must rise"},
        {"/bufferViews/0/byteOffset", "4", "bufferViews[0]: runs past the end"},
        {"/bufferViews/0/byteStride", "8", "longer than the byteStride"},
        {"/buffers/0/byteLength", "4000000000", "cut off: it has 36 of 4000000000 bytes"},
        {"/buffers/0/uri", R"("gone.bin")", "buffers[0].uri: cannot find \"gone.bin\""},
        {"/buffers/0/uri", R"("data:;base64,@@")", "damaged"},
    };
    for (const auto& [pointer, value, cause] : cases) {
        CHECK_THROWS_WITH_AS(GltfFile().set(pointer, value).load(), Contains(cause), InputError);
    }
}

TEST_CASE("glTF: bad indices and positions are refused") {
    GltfFile file;
    file.primitive()["indices"] = file.add<std::uint16_t>("SCALAR", {0, 1, 3});
    CHECK_THROWS_WITH_AS(file.load(), Contains("index 3 is past the last of 3"), InputError);
    file.primitive()["attributes"]["POSITION"] = file.add("VEC3", std::vector(12, NAN));
    CHECK_THROWS_WITH_AS(file.load(), Contains("model.glb: meshes[0]"), InputError);
}

TEST_CASE("glTF: a file cut off anywhere is refused") {
    const ScratchFolder folder;
    const GltfFile file;
    for (const std::string& whole : {file.glb(), file.json.dump()}) {
        for (std::size_t size = 5; size < whole.size(); size += 7) {
            CHECK_THROWS_WITH_AS(load_scene(folder.write("cut.gltf", whole.substr(0, size))),
                                 Contains("cut off"), InputError);
        }
    }
}

TEST_CASE("glTF: nodes that multiply without bound are refused") {
    GltfFile file;
    for (int i = 0; i < 100; ++i) file.json["nodes"][i] = {{"children", {i + 1, i + 1}}};
    file.json["nodes"][100] = {{"mesh", 0}};
    CHECK_THROWS_WITH_AS(file.load(), Contains("limit of 16000000 instances"), InputError);
}

TEST_CASE("glTF: geometry alone needs no extension that is about materials") {
    GltfFile file;
    file.set("/extensionsRequired", R"(["KHR_materials_velvet"])");
    CHECK_THROWS_WITH_AS(file.load(), Contains("KHR_materials_velvet"), InputError);
    CHECK(load_mesh(ScratchFolder().write("model.glb", file.glb())).triangles().size() == 1);
}

}  // namespace pluck::test
