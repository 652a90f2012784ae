// The keys of JSON scenes for BSDFs, layers and the physical sky.
#include <cmath>
#include <string>
#include <variant>

#include "scenes/formats/common/loading.hpp"

namespace pluck::test {
namespace {

std::string json_with(const std::string& members) {
    return R"({"version": 1, "objects": [{"mesh": "cube"}], )" + members + "}";
}

void check_stored_layers(const Material& m) {
    CHECK(std::get<MetallicRoughness>(m.bsdf).specular_strength->value == 0.5f);
    CHECK(m.absorption == Rgb{1, 2, 3});
    CHECK(m.backface == Backface::emits);
    CHECK(m.microfacets.anisotropy.strength == 0.25f);
    CHECK(m.microfacets.anisotropy.rotation == 30);
    CHECK(m.microfacets.anisotropy.texture);
    CHECK(m.clearcoat.weight.value == 0.75f);
    CHECK(m.clearcoat.roughness.value == 1);
    CHECK((m.clearcoat.roughness.texture && m.clearcoat.normal_texture));
    CHECK(m.clearcoat.normal_scale == 2);
    CHECK(m.sheen.color.value == Rgb{0.5f, 0.25f, 0});
    CHECK(m.sheen.roughness.value == 0.125f);
    CHECK((m.normal_mapping.world_units && m.normal_mapping.right_handed &&
           m.normal_mapping.shadowing));
    const Texture& texture = m.base_color_texture;
    CHECK((texture.luminance && !texture.mipmaps && texture.uv_set == 1));
    CHECK(texture.encoding == Texture::Encoding::linear);
}

void check_stored_bsdfs(const std::vector<Material>& materials) {
    const Material &gold = materials.at(2), &bubble = materials.at(3), &varnish = materials.at(4);
    CHECK(std::get<Conductor>(gold.bsdf).eta.b == doctest::Approx(1.442).epsilon(1e-3));
    CHECK(std::get<Conductor>(gold.bsdf).k == Rgb{4, 3, 2});
    CHECK(gold.base_color == Rgb{1, 1, 1});
    CHECK(gold.microfacets.distribution == Microfacets::Distribution::beckmann);
    CHECK(!gold.microfacets.keep_energy);
    CHECK((gold.microfacets.alpha->u.value == 0.25f && gold.microfacets.alpha->v.value == 1.5f));
    CHECK(std::get<Dielectric>(bubble.bsdf).reflectance.value.g == 0.5f);
    CHECK((bubble.ior == 0.75f && bubble.microfacets.alpha->v.value == 0.125f));
    CHECK(std::get<Plastic>(varnish.bsdf).nonlinear);
    CHECK(std::get<Plastic>(varnish.bsdf).reflectance.texture);
    CHECK(std::get<Conductor>(varnish.back->bsdf).eta == Rgb{2, 2, 2});

    const auto& p = std::get<Principled>(materials.at(5).bsdf);
    CHECK(std::vector{p.anisotropic.value, p.specular_tint.value, p.sheen.value, p.sheen_tint.value,
                      p.flatness.value, p.clearcoat.value, p.clearcoat_gloss.value} ==
          std::vector{0.1f, 0.2f, 0.3f, 0.4f, 0.5f, 0.6f, 0.7f});
    const auto& blend = std::get<Blend>(materials.at(6).bsdf);
    CHECK(std::holds_alternative<Conductor>(blend.first->bsdf));
    CHECK(std::holds_alternative<Unlit>(blend.second->bsdf));
    CHECK((blend.second->base_color.r == 0.25f && blend.weight.value == 0.75f &&
           blend.weight.texture));
}

}  // namespace

TEST_CASE("the stored scene with layered materials and a sky reads as it always has") {
    const Scene scene = load_scene(source_folder() / "tests/scenes/samples/scene-1-layered.json");
    CHECK(scene.warnings.empty());
    check_stored_layers(scene.materials.at(1));
    check_stored_bsdfs(scene.materials);

    CHECK(!scene.shapes.at(0).uvs.empty());  // for the blend's weight
    const Shape& listed = scene.shapes.at(1);
    CHECK(listed.second_uvs.at(2) == Uv{0, 2});
    CHECK(listed.alphas.at(1) == 0.5f);
    CHECK(
        (listed.tangents.at(2).direction == Vec3f{0, 1, 0} && listed.tangents[2].handedness == -1));

    CHECK(scene.settings.filter == PixelFilter::tent);
    CHECK((scene.camera->near_clip == 0.5 && scene.camera->mirrored));
    CHECK((scene.lights.at(0).range == 20 && scene.lights[0].falloff == SpotFalloff::linear));
    CHECK(scene.lights.at(1).visible);
    CHECK(scene.environment->image);
    CHECK(scene.environment->orientation.y == Vec3d{0, 0, 1});
    const Light& sun = scene.lights.at(2);
    CHECK(length(sun.direction - Vec3d{0, -std::sqrt(0.75), -0.5}) < 1e-12);
    CHECK(sun.angular_diameter == 4);
    CHECK(sun.intensity.g == doctest::Approx(1.097 / 2).epsilon(0.005));  // as Mitsuba has it
}

TEST_CASE("a JSON scene's sun may be placed by date") {
    const std::string sky = R"("environment": {"sky": {"latitude": 51.5, "longitude": 0,
        "date": [2024, 6, 20], "timezone": 1, "hour": 13.03}})";
    const Vec3d to_sun = -scene_of("a.json", json_with(sky)).lights.at(0).direction;
    const double from_zenith = (51.5 - 23.44) * 3.14159265 / 180;  // noon at midsummer
    CHECK(length(to_sun - Vec3d{0, std::cos(from_zenith), std::sin(from_zenith)}) < 2e-3);
    check_refused("a.json", json_with(replaced(sky, "13.03", "1")), "below the horizon");
    check_refused("a.json", json_with(replaced(sky, "20]", "31]")), "no such day");
}

TEST_CASE("a JSON material is refused keys that its BSDF lacks, and cannot contain itself") {
    const auto check_material = [](const std::string& material, std::string_view cause) {
        check_refused("a.json", json_with(R"("materials": {"a": )" + material + "}"), cause);
    };
    check_material(R"({"bsdf": "conductor", "metallic": 1})", "materials.a.metallic: unknown key");
    check_material(R"({"eta": 2})", "materials.a.eta: unknown key");
    check_material(R"({"bsdf": "conductor", "metal": "cheese"})", "is no metal");
    check_material(R"({"alpha_u": 0.1})", "alpha_v");
    check_material(R"({"bsdf": "blend", "first": "a", "second": {}})", "contains itself");
    check_material(R"({"back": "b"})", "there is no material \"b\"");
}

TEST_CASE("a part of a JSON material is refused what only the whole can have") {
    const auto with = [](const std::string& a) {
        return json_with(R"("materials": {"a": )" + a + "}");
    };
    check_refused("a.json", with(R"({"back": {"emission": 3}})"), "a.back.emission: a back or");
    check_refused("a.json", with(R"({"back": {"opacity": 0.5}})"), "a.back.opacity: a back is");
    const std::string blend = R"({"bsdf": "blend", "first": {"opacity": 0.5}, "second": {}})";
    CHECK_NOTHROW(scene_of("a.json", with(blend)));
    check_refused("a.json", with(replaced(blend, "opacity", "emission")), "cannot emit");
}

}  // namespace pluck::test
