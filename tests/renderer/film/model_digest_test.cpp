// What release 1.0 hashed of model files that are now read more fully.
#include <bit>
#include <cstdint>

#include "film/scene_digest.hpp"
#include "scenes/formats/common/loading.hpp"

namespace pluck::test {
namespace {

void check_only_shading_differs(const Scene& now, const Scene& then) {
    const auto ours = renderer::digest_scene(now, {}), theirs = renderer::digest_scene(then, {});
    CHECK(ours.scene == theirs.scene);
    CHECK(ours.shading != theirs.shading);
}

TEST_CASE("the colours of an STL file's facets are only shading") {
    const auto facets = [](std::uint16_t first, std::uint16_t second) {
        const std::string corners =
            packed(std::endian::little, 0.f, 0.f, 1.f, 0.f, 0.f, 0.f, 1.f, 0.f, 0.f, 0.f, 1.f, 0.f);
        return scene_of("a.stl", std::string(80, ' ') + packed(std::endian::little, 2) + corners +
                                     packed(std::endian::little, first) + corners +
                                     packed(std::endian::little, second));
    };
    check_only_shading_differs(facets(0x801F, 0), facets(0, 0));
    check_only_shading_differs(facets(0x801F, 0x801F), facets(0, 0));
    check_only_shading_differs(facets(0x801F, 0xFC00), facets(0xFC00, 0x801F));
}

TEST_CASE("glTF's default material is only shading") {
    const Scene now = scene_of("a.gltf", R"({"asset": {"version": "2.0"},
        "buffers": [{"byteLength": 36, "uri": "data:;base64,AAAAAAAAAAAAAAAAAACAPwAAAAAAAAAAAAAAAAAAgD8AAAAA"}],
        "bufferViews": [{"buffer": 0, "byteLength": 36}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}]})");
    check_only_shading_differs(now, scene_of("a.obj", three_vertices + "f 1 2 3"));
}

}  // namespace
}  // namespace pluck::test
