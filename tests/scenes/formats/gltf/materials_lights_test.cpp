#include <doctest/doctest.h>

#include "scenes/formats/gltf/textured_file.hpp"

namespace pluck::test {
namespace {

using doctest::Approx;

GltfFile with_light(const std::string& light) {
    GltfFile file;
    file.set("/extensions/KHR_lights_punctual/lights/0", light).set("/scenes/0/nodes", "[0, 1]");
    return file.set("/nodes/1",
                    R"({"translation": [0,3,0], "rotation": [-1,0,0,1], "scale": [5,5,5],
        "extensions": {"KHR_lights_punctual": {"light": 0}}})");
}

}  // namespace

TEST_CASE("glTF: factors and textures reach the material") {
    const Material m = material_from(R"({"alphaMode": "MASK", "alphaCutoff": 0.3,
        "pbrMetallicRoughness": {"baseColorFactor": [0.5, 1.001, 0, 0.75], "roughnessFactor": 0.25,
            "baseColorTexture": {"index": 0}, "metallicRoughnessTexture": {"index": 0}},
        "normalTexture": {"index": 0, "scale": 2}, "emissiveFactor": [1, 0.5, 0],
        "extensions": {"KHR_materials_emissive_strength": {"emissiveStrength": 5000000000}}})");
    CHECK(m.base_color == Rgb{0.5, 1, 0});
    CHECK(m.metallic == 1);
    CHECK(m.roughness == 0.25);
    CHECK(m.specular.g == Approx(0.04));
    CHECK(m.emission == Rgb{5e9, 2.5e9, 0});
    CHECK(m.opacity == 0.75);
    CHECK(m.alpha_cutoff == 0.3f);
    CHECK(m.normal_scale == 2);
    CHECK(m.roughness_texture.channel == 1);
    CHECK(m.metallic_texture.channel == 2);
    CHECK(m.opacity_texture.channel == 3);
    REQUIRE(m.normal_texture);
    CHECK(m.normal_texture.image == m.base_color_texture.image);
    CHECK(m.normal_texture.wrap_u == Wrap::clamp);
    CHECK(m.normal_texture.wrap_v == Wrap::mirror);
    CHECK(m.normal_texture.nearest);
    CHECK(!m.normal_texture.mipmaps);
}

TEST_CASE("glTF: an opaque material ignores its alpha") {
    const Material m = material_from(R"({"pbrMetallicRoughness":
        {"baseColorFactor": [1, 1, 1, 0], "baseColorTexture": {"index": 0}}})");
    CHECK(m.opacity == 1);
    CHECK(!m.opacity_texture);
}

TEST_CASE("glTF: glass is a thin sheet unless it has a volume") {
    const std::string glass = R"({"extensions": {"KHR_materials_ior": {"ior": 2},
        "KHR_materials_transmission": {"transmissionFactor": 1})";
    const Material sheet = material_from(glass + "}}");
    CHECK(sheet.transmission == 1);
    CHECK(sheet.specular.r == Approx(1.0 / 9));
    CHECK(sheet.thin);
    CHECK(!material_from(glass + R"(, "KHR_materials_volume": {"thicknessFactor": 1}}})").thin);
}

TEST_CASE("glTF: glossiness becomes roughness") {
    const Material m = material_from(R"({"extensions": {"KHR_materials_pbrSpecularGlossiness":
        {"glossinessFactor": 0.5, "specularGlossinessTexture": {"index": 0}}}})");
    CHECK(m.metallic == 0);
    REQUIRE(m.roughness_texture);
    CHECK(m.roughness * m.roughness_texture.image->rgba[3] / 255 == Approx(0.9).epsilon(0.01));
}

TEST_CASE("glTF: a quarter turn of a texture shows its lower left quadrant") {
    const Scene scene = with_material(R"({"normalTexture": {"index": 0},
        "pbrMetallicRoughness": {"baseColorTexture": {"index": 0, "extensions": {"KHR_texture_transform":
            {"offset": [0, 1], "rotation": 1.57079632679, "scale": [0.5, 0.5], "texCoord": 1}}}}})")
                            .load();
    const Uv far_corner = scene.materials.at(1).base_color_texture.transform({1, 1});
    CHECK(far_corner.u == Approx(0.5));
    CHECK(far_corner.v == Approx(0.5));
    CHECK(scene.shapes.at(0).uvs.at(0).u == 0.75);
    CHECK(scene.materials.at(1).normal_texture.uv_set == 1);
    CHECK(scene.shapes.at(0).second_uvs.at(0).u == 0.25);
}

TEST_CASE("glTF: a missing or damaged image is one warning") {
    for (const char* uri : {"gone.png", "data:image/png;base64,AAAA", "data:"}) {
        GltfFile file = with_material(R"({"emissiveFactor": [1, 1, 1],
            "emissiveTexture": {"index": 0}, "normalTexture": {"index": 0}})");
        file.json["images"][0] = {{"uri", uri}};
        const Scene scene = file.load();
        REQUIRE(scene.warnings.size() == 1);
        CHECK(scene.warnings[0].find("images[0]") != std::string::npos);
        CHECK(scene.materials.at(1).emission == Rgb{});
    }
}

TEST_CASE("glTF: a light shines along its node's -z, whatever the scale") {
    const Light spot =
        with_light(R"({"type": "spot", "color": [1, 0.5, 0], "intensity": 20, "range": 7,
        "spot": {"innerConeAngle": 0.5235988}})")
            .load()
            .lights.at(0);
    CHECK(spot.type == LightType::spot);
    CHECK(spot.intensity == Rgb{20, 10, 0});
    CHECK(spot.range == 7);
    CHECK(spot.position == Vec3d{0, 3, 0});
    CHECK(spot.direction.y == Approx(-1));
    CHECK(spot.inner_angle == Approx(30));
    CHECK(spot.outer_angle == Approx(45));
}

TEST_CASE("glTF: a light of any strength is taken as it is") {
    for (const int strength : {3, 2049, 500'000}) {
        for (const char* type : {"directional", "point"}) {
            const Scene scene =
                with_light(Json{{"type", type}, {"intensity", strength}}.dump()).load();
            CHECK(scene.lights.at(0).intensity.r == strength);
            CHECK(scene.warnings.empty());
        }
    }
}

TEST_CASE("glTF: the first camera is the scene's") {
    GltfFile file;
    file.set(
        "/cameras",
        R"([{"type": "perspective", "perspective": {"yfov": 1.0471976, "aspectRatio": 2, "znear": 1}},
        {"type": "orthographic", "orthographic": {"xmag": 3, "ymag": 2, "znear": 1, "zfar": 9}}])");
    file.set("/nodes/1", R"({"camera": 0, "translation": [5,0,0], "rotation": [0,1,0,1]})");
    file.set("/nodes/2", R"({"camera": 1})").set("/scenes/0/nodes", "[0, 1, 2]");
    const Camera camera = file.load().camera.value();
    CHECK(camera.eye == Vec3d{5, 0, 0});
    CHECK(camera.look_at.x == Approx(4));
    CHECK(camera.fov == Approx(60));
    CHECK(camera.aspect == 2);
    CHECK(camera.near_clip == 1);
    CHECK(file.set("/scenes/0/nodes", "[0, 2, 1]").load().camera.value().orthographic_height == 4);
}

}  // namespace pluck::test
