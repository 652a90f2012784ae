#include <bit>
#include <cstdint>
#include <numbers>

#include "scenes/formats/assimp/archives.hpp"

namespace pluck::test {
namespace {

std::string model_seed(const char* name) {
    return read_bytes(source_folder() / "fuzz/cases/models" / name);
}

/// Two houses of a wall and a gable, in units of half a metre. The second stands upright.
Scene street_of(const std::string& name, std::string_view bytes) {
    const ScratchFolder folder;
    folder.write("a.ppm", one_texel);
    return load_scene(folder.write(name, bytes));
}

TEST_CASE("COLLADA: unit, up axis and parts, however the text was saved") {
    const std::vector<std::string> forms = saved_forms(model_seed("everything.dae"));
    for (const int form : {0, 1, 2, 4, 5}) {
        const Scene scene = street_of(form == 0 ? "no-extension" : "a.dae", forms[form]);
        CHECK(scene.warnings.empty());
        CHECK(scene.up == Vec3d{0, 0, 1});
        CHECK(scene.shapes.size() == 1);
        CHECK(scene.instances.size() == 2);
        CHECK(surface_area(scene) == doctest::Approx(2 * 5 * 0.25));
        check_near(world_bounds(scene).upper, {6, 1.5, 1.5});
    }
    const ScratchFolder folder;
    CHECK(load_mesh(folder.write("a.dae", forms[0])).vertices().size() == 2 * 5);
}

TEST_CASE("COLLADA: materials, camera and lights") {
    const Scene scene = street_of("a.dae", model_seed("everything.dae"));
    const Shape& shape = scene.shapes.at(0);
    const Material& paint = scene.materials.at(shape.material_of(0));
    CHECK(paint.name == "paint");
    CHECK(paint.base_color == Rgb{0.5, 0.25, 0});
    CHECK(paint.emission == Rgb{0, 0, 2});
    CHECK(paint.roughness == doctest::Approx(0.5));
    CHECK(scene.materials.at(shape.material_of(2)).base_color_texture.image != nullptr);
    CHECK(shape.uvs.at(shape.mesh.triangles()[2][0]) == Uv{0.5f, 0.75f});

    check_near(scene.camera.value().eye, {0, 0, 4});
    check_near(scene.camera->look_at, {0, 0, 3});
    CHECK(scene.camera->fov == doctest::Approx(53.1301));
    const auto camera_with = [](const char* old_part, const char* new_part) {
        return street_of("a.dae", replaced(model_seed("everything.dae"), old_part, new_part))
            .camera;
    };
    CHECK(camera_with("<xfov>90</xfov><aspect_ratio>2</aspect_ratio>", "<yfov>100</yfov>")
              .value()
              .fov == doctest::Approx(100));
    CHECK(!camera_with("<translate>0 0 8", "<translate>0 0 -8").has_value());
    CHECK(!camera_with("<translate>0 0 8", "<translate>6 1.5 2").has_value());
    CHECK(!camera_with("xfov", "xmag").has_value());
    check_near(scene.lights.at(0).direction, {0, 1, 0});
    CHECK(scene.lights[0].intensity.g == doctest::Approx(std::numbers::pi / 2));
}

TEST_CASE("COLLADA: an archive brings its textures") {
    const std::string document = model_seed("everything.dae");
    const Scene scene =
        scene_of("a.zae", zipped({{"manifest.xml", "<dae_root>./x/b%20c.dae</dae_root>"},
                                  {"a.dae", "<no/>"},
                                  {"x/b c.dae", document},
                                  {"x/A.PPM", one_texel}}));
    CHECK(scene.warnings.empty());
    CHECK(scene.materials.back().base_color_texture.image != nullptr);
    check_one_warning(scene_of("a.dae", document), "cannot find the texture");
}

TEST_CASE("COLLADA: a polygon with a hole is filled, with a warning") {
    std::string document = replaced(model_seed("everything.dae"), "polylist", "polygons");
    document = replaced(document, "<vcount>4</vcount><p>0 1 2 3</p>",
                        "<ph><p>0 1 2 3</p><h>0 1 2</h></ph>");
    const Scene scene = street_of("a.dae", document);
    check_one_warning(scene, "holes in polygons are filled");
    CHECK(triangle_count(scene) == 6);
}

TEST_CASE("COLLADA: faults") {
    const std::string document = model_seed("everything.dae");
    const auto check_change = [&](const char* old_part, const std::string& new_part,
                                  const char* cause) {
        check_refused("a.dae", replaced(document, old_part, new_part), cause);
    };
    check_change(R"(count="15")", R"(count="4000000000")", "a.dae:24: <float_array>: its count");
    check_change(R"(count="5")", R"(count="6")", "needs 18 values, but its array has 15");
    check_change("0 1 2 3</p>", "0 1 2 9</p>", "Assimp cannot read it");
    check_change("<vcount>4</vcount>", "", "a.dae:31: <polylist>: it has no <vcount>");
    check_change("<p>3 0 2 0 4 0</p>", "", "it must have one <p>");
    check_change("0 1 2 3</p>", "0 1 2.0 3</p>", "only whole numbers");
    check_change(">0 0 0 2", ">0 nan 0 2", "not finite");
    check_change(R"(meter="0.5")", R"(meter="0")", "its unit");
    check_change(R"(<node id="house">)", R"(<node id="house"><instance_node url="#house"/>)",
                 "contain themselves");
    check_change("<asset>",
                 replaced(std::string(300, 'o'), "o", "<a>") +
                     replaced(std::string(300, 'o'), "o", "</a>") + "<asset>",
                 "nested deeper");
    check_refused("a.dae", document.substr(0, 2000), "cut off");
}

TEST_CASE("FBX: unit, up axis, parts, materials and embedded textures") {
    const std::vector<std::string> forms = saved_forms(model_seed("ascii.fbx"));
    for (const int form : {0, 1, 4, 5}) {
        const Scene scene = scene_of("no-extension", forms[form]);
        CHECK(scene.warnings.empty());
        CHECK(scene.up == Vec3d{0, 0, 1});
        CHECK(scene.shapes.size() == 1);
        CHECK(scene.instances.size() == 2);
        check_near(world_bounds(scene).upper, {0.2, 0.3, 0.5});
        const Material& paint = scene.materials.at(scene.shapes[0].material);
        CHECK(paint.base_color == Rgb{0.5, 0.25, 0});
        CHECK(paint.opacity == 0.75);
        REQUIRE(paint.emission_texture);
        CHECK(paint.emission_texture.image->rgba[0] == 97);
    }
}

TEST_CASE("FBX: binary, with compressed arrays") {
    const std::string bytes = model_seed("binary.fbx");
    check_near(corners_of("a.fbx", bytes).at(2), {0.02, 0.03, 0});
    for (std::size_t size = 30; size < bytes.size() - 20; size += 13) {
        check_refused("a.fbx", bytes.substr(0, size), "cut off");
    }
    const auto doubles = [](std::uint32_t count) {
        return packed(std::endian::little, 'd', count);
    };
    check_refused("a.fbx", replaced(bytes, doubles(9), doubles(900'000'000)), "would unpack");
}

TEST_CASE("FBX: faults") {
    const std::string text = model_seed("ascii.fbx");
    check_refused("a.fbx", replaced(text, "UDYg", "UD-g"), "embedded texture is damaged");
    check_refused("a.fbx", replaced(text, "Layer: 0", "Layer:"), "lacks its number");
    check_refused("a.fbx", replaced(text, "*12", "*4000000000"), "would unpack");
    check_refused("a.fbx", replaced(text, "C: \"OO\",10,20", "C: \"OO\",20,21"),
                  "contain themselves");
    check_refused("a.fbx", replaced(text, "2,-4", "2,-9"), "empty or damaged");
    check_refused("a.fbx", text + replaced(std::string(300, 'o'), "o", "A: {\n"), "nested deeper");
}

}  // namespace
}  // namespace pluck::test
