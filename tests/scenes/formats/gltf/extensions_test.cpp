// Sides, tangents, vertex alpha, and the extensions of materials and textures.
#include <cmath>
#include <variant>

#include "scenes/formats/common/loading.hpp"
#include "scenes/formats/gltf/textured_file.hpp"

namespace pluck::test {
namespace {

using doctest::Approx;

TEST_CASE("glTF: the default material is white, rough, metal and single-sided") {
    const Scene scene = GltfFile().load();
    const Material& m = scene.materials.at(scene.shapes.at(0).material);
    CHECK(m.base_color == Rgb{1, 1, 1});
    CHECK(m.metallic == 1);
    CHECK(m.roughness == 1);
    CHECK(m.backface == Backface::culled);
    CHECK(material_from("{}").backface == Backface::culled);
    CHECK(material_from(R"({"doubleSided": true})").backface == Backface::emits);
}

TEST_CASE("glTF: clear coat, sheen, anisotropy and specular") {
    const Material m = material_from(R"({"normalTexture": {"index": 0}, "extensions": {
        "KHR_materials_clearcoat": {"clearcoatFactor": 0.5, "clearcoatRoughnessFactor": 0.25,
            "clearcoatRoughnessTexture": {"index": 0, "texCoord": 1},
            "clearcoatNormalTexture": {"index": 0, "scale": 3}},
        "KHR_materials_sheen": {"sheenColorFactor": [1, 0, 0.5], "sheenRoughnessTexture": {"index": 0}},
        "KHR_materials_anisotropy": {"anisotropyStrength": 0.75, "anisotropyRotation": 1.5707963},
        "KHR_materials_specular": {"specularFactor": 0.5, "specularColorFactor": [100, 1, 0],
            "specularTexture": {"index": 0}}}})");
    CHECK(m.clearcoat.weight.value == 0.5);
    CHECK(m.clearcoat.roughness.value == 0.25);
    CHECK(m.clearcoat.roughness.texture.channel == 1);
    CHECK(m.clearcoat.roughness.texture.uv_set == 1);
    CHECK(m.clearcoat.normal_texture.uv_set == 0);
    CHECK(m.clearcoat.normal_scale == 3);
    CHECK(m.sheen.color.value == Rgb{1, 0, 0.5});
    CHECK(m.sheen.roughness.texture.channel == 3);
    CHECK(m.microfacets.anisotropy.strength == 0.75);
    CHECK(m.microfacets.anisotropy.rotation == Approx(90));
    CHECK(m.specular.r == 0.5);
    CHECK(m.specular.g == Approx(0.02));
    const auto& strength = std::get<MetallicRoughness>(m.bsdf).specular_strength.value();
    CHECK(strength.value == 0.5);
    CHECK(strength.texture.channel == 3);
}

TEST_CASE("glTF: a volume leaves its colour after its distance, and unlit is unlit") {
    const Material glass = material_from(R"({"extensions": {"KHR_materials_volume":
        {"thicknessFactor": 1, "attenuationDistance": 4, "attenuationColor": [1, 0.5, 0]}}})");
    CHECK(glass.absorption.r == 0);
    CHECK(std::exp(-4 * glass.absorption.g) == Approx(0.5));
    CHECK(std::isfinite(glass.absorption.b));
    CHECK(std::holds_alternative<Unlit>(
        material_from(R"({"extensions": {"KHR_materials_unlit": {}}})").bsdf));
}

TEST_CASE("glTF: vertex alpha counts unless the material is opaque") {
    for (const std::string mode : {"OPAQUE", "BLEND"}) {
        GltfFile file = with_material(R"({"alphaMode": ")" + mode + "\"}");
        file.primitive()["attributes"]["COLOR_0"] =
            file.add("VEC4", std::vector<std::uint8_t>(12, 51), true);
        CHECK(file.load().shapes.at(0).alphas == std::vector(mode == "BLEND" ? 3 : 0, 0.2f));
    }
}

TEST_CASE("glTF: tangents are morphed and skinned, and a mirrored skin keeps its front") {
    GltfFile file = with_material(R"({"normalTexture": {"index": 0}})");
    const auto add = [&](const char* name, const char* type, const auto& values) {
        file.primitive()["attributes"][name] = file.add(type, values);
    };
    add("TANGENT", "VEC4", std::vector<float>{1, 0, 0, -1, 1, 0, 0, 1, 1, 0, 0, 1});
    CHECK(file.load().shapes.at(0).tangents.empty());
    add("NORMAL", "VEC3", std::vector<float>{0, 0, 1, 0, 0, 1, 0, 0, 1});
    add("JOINTS_0", "VEC4", std::vector<std::uint8_t>(12));
    add("WEIGHTS_0", "VEC4", std::vector(12, 0.25f));
    file.primitive()["targets"][0]["TANGENT"] =
        file.add<float>("VEC3", {0, 1, 0, 0, 0, 0, 0, 0, 0});
    file.set("/skins/0/joints", "[0]");
    file.set("/nodes/0", R"({"mesh": 0, "skin": 0, "weights": [1], "scale": [3, -4, 1]})");

    const Scene scene = file.load();
    const Transform& placed = scene.instances.at(0).transform;
    const Tangent tangent = scene.shapes.at(0).tangents.at(0);
    CHECK(length(placed.vector(Vec3d(tangent.direction)) - Vec3d{0.6, -0.8, 0}) < 1e-6);
    CHECK(tangent.handedness == -1);
    CHECK(determinant(placed) < 0);
    CHECK(scene.shapes[0].normals[0] == Vec3f{0, 0, 1});
    CHECK(world_bounds(scene).lower == Vec3d{0, -4, 0});
}

TEST_CASE("glTF: a hidden node hides all under it") {
    GltfFile file;
    file.set("/nodes/0/children", "[1]").set("/nodes/2", R"({"mesh": 0})");
    file.set("/nodes/1",
             R"({"children": [2], "extensions": {"KHR_node_visibility": {"visible": false}}})");
    CHECK(file.load().instances.size() == 1);
}

TEST_CASE("glTF: WebP is read, and KTX2 costs a warning unless it has a fallback") {
    GltfFile file = with_material(
        R"({"normalTexture": {"index": 0}, "pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}})");
    const std::string webp =
        read_bytes(source_folder() / "tests/output/samples/ramp/lossless.webp");
    file.json["images"][1]["bufferView"] = file.add_view(std::vector(webp.begin(), webp.end()));
    file.set("/extensionsRequired", R"(["EXT_texture_webp", "KHR_texture_basisu"])");
    const auto width_with = [&](const char* texture, std::size_t warnings) {
        const Scene scene = file.set("/textures/0", texture).load();
        CHECK(scene.warnings.size() == warnings);
        const Texture& color = scene.materials.at(1).base_color_texture;
        return color ? color.image->width : 0;
    };
    CHECK(width_with(R"({"extensions": {"EXT_texture_webp": {"source": 1}}})", 0) > 1);
    CHECK(width_with(R"({"extensions": {"KHR_texture_basisu": {"source": 1}}})", 1) == 0);
    CHECK(width_with(R"({"source": 0, "extensions": {"KHR_texture_basisu": {"source": 1}}})", 0) ==
          1);
    file.set("/images/1", R"({"uri": "data:,RIFF"})");
    CHECK(width_with(R"({"source": 0, "extensions": {"EXT_texture_webp": {"source": 1}}})", 1) ==
          1);
}

}  // namespace
}  // namespace pluck::test
