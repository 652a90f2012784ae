#include <doctest/doctest.h>

#include <numbers>

#include <pluck/error.hpp>
#include <pluck/scenes/load.hpp>

#include "scenes/text/encodings.hpp"
#include "support/files.hpp"

namespace pluck::test {
namespace {

using doctest::Approx;

std::filesystem::path sample_folder() {
    return source_folder() / "tests/scenes/samples";
}

/// `members` starts on line 2. Beside the scene are part.obj, whose material is red, and map.pgm.
Scene scene_with(const std::string& members) {
    const ScratchFolder folder;
    folder.write("parts/part.obj",
                 "mtllib part.mtl\nusemtl red\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3");
    folder.write("parts/part.mtl", "newmtl red\nKd 1 0 0");
    folder.write("map.pgm", read_bytes(sample_folder() / "scene-1.pgm"));
    return load_scene(folder.write("room.json", "{\"version\": 1,\n" + members + "}"));
}

const Material& material_of(const Scene& scene, std::size_t instance) {
    return scene.materials.at(scene.shapes.at(scene.instances.at(instance).mesh).material_of(0));
}

}  // namespace

TEST_CASE("the stored scene of version 1 reads as it always has") {
    const Scene scene = load_scene(sample_folder() / "scene-1.json");
    CHECK(scene.warnings.empty());
    SUBCASE("objects") {
        REQUIRE(scene.instances.size() == 7);
        CHECK(scene.instances[0].transform ==
              Transform{{0, 0, -2}, {3, 0, 0}, {0, -1, 0}, {10, 0, 0}});
        CHECK(scene.instances[2].transform ==
              Transform{{0, 2, 0}, {-2, 0, 0}, {0, 0, 2}, {6, 1, 0}});
        CHECK(scene.instances[1].mesh == scene.instances[2].mesh);
        CHECK(scene.shapes[0].normals.at(0) == Vec3f{0, 0, 1});
        CHECK(scene.shapes[0].uvs.at(1) == Uv{1, 1});
        CHECK(material_of(scene, 3).base_color == Rgb{0.5, 0.5, 0.5});
        CHECK(material_of(scene, 4).base_color == Material{}.base_color);
    }
    SUBCASE("materials") {
        const Material &mapped = material_of(scene, 0), &glass = material_of(scene, 2);
        CHECK(glass.name == "glass");
        CHECK(glass.base_color == Rgb{1, 0.5, 0.25});
        CHECK(glass.specular.b == 0.04f);
        CHECK(glass.emission == Rgb{0, 0, 2});
        CHECK(std::array{glass.metallic, glass.roughness, glass.transmission, glass.ior,
                         glass.opacity} == std::array<float, 5>{0.125, 0, 1, 1.25, 0.75});
        CHECK(glass.thin);
        CHECK(glass.alpha_cutoff == 0.5f);
        CHECK(mapped.base_color == Rgb{1, 1, 1});
        CHECK(mapped.base_color_texture.transform({1, 1}) == Uv{2.5, 4});
        CHECK(mapped.base_color_texture.wrap_v == Wrap::mirror);
        CHECK(mapped.base_color_texture.nearest);
        CHECK(mapped.roughness_texture.channel == 1);
        CHECK(std::array{mapped.metallic, mapped.roughness, mapped.normal_scale,
                         mapped.bump_scale} == std::array<float, 4>{1, 0.25, 2, 3});
        CHECK((mapped.bump_texture && mapped.normal_texture && mapped.opacity_texture));
    }
    SUBCASE("light and view") {
        REQUIRE(scene.lights.size() == 3);
        CHECK(scene.lights[0].position == Vec3d{1, 2, 3});
        CHECK(scene.lights[1].type == LightType::spot);
        CHECK(scene.lights[1].intensity == Rgb{1, 2, 3});
        CHECK(std::pair(scene.lights[1].inner_angle, scene.lights[1].outer_angle) ==
              std::pair(10.0, 20.0));
        CHECK(scene.lights[2].direction == Vec3d{0, -1, -1});
        CHECK(scene.lights[2].angular_diameter == 0.5);
        CHECK(scene.environment.value().image->width() == 2);
        CHECK(scene.environment.value().rotation == 30);
        const Camera camera = scene.camera.value();
        CHECK(camera.look_at - camera.eye == Vec3d{0, -1, -9});
        CHECK(Vec3d{camera.fov, camera.aperture, camera.focus_distance} == Vec3d{35, 0.05, 8});
        const auto& [integrator, width, height, spp, bounces, filter] = scene.settings;
        CHECK(integrator == Integrator::whitted);
        CHECK(std::array{*width, *height, *spp, *bounces} == std::array{320, 200, 8, 3});
    }
    SUBCASE("as UTF-16, and as geometry alone") {
        const ScratchFolder folder;
        const auto copy =
            folder.write("SCENE.JSON", as_utf16(read_bytes(sample_folder() / "scene-1.json")));
        CHECK(load_mesh(copy).triangles().size() == triangle_count(scene));
    }
}

TEST_CASE("a scene's solids have their size, and their textures no smear at a seam") {
    using std::numbers::pi;
    const std::tuple<std::string, double, double> solids[] = {{"square", 0, 4},
                                                              {"cube", 1, 24},
                                                              {"sphere", 1, 4 * pi},
                                                              {"cylinder", 1, 6 * pi},
                                                              {"torus", 0.25, 0.75 * pi * pi}};
    for (const auto& [name, height, area] : solids) {
        const Scene scene =
            scene_with(R"("objects": [{"material": {"base_color_texture": "map.pgm"}, "mesh": ")" +
                       name + "\"}]");
        CHECK(surface_area(scene) == Approx(area).epsilon(0.005));
        CHECK(length(world_bounds(scene).upper - Vec3d{1, height, 1}) < 0.005);

        // Seen from outside with v running down, an image that is not mirrored winds clockwise.
        const Shape& shape = scene.shapes.at(0);
        double covered = 0, most_mirrored = -1;
        for (const auto& [a, b, c] : shape.mesh.triangles()) {
            const Uv p = shape.uvs.at(a), q = shape.uvs.at(b), r = shape.uvs.at(c);
            const double signed_area = ((q.u - p.u) * (r.v - p.v) - (q.v - p.v) * (r.u - p.u)) / 2;
            covered -= signed_area;
            most_mirrored = std::max(most_mirrored, signed_area);
        }
        CHECK(most_mirrored < 0);
        CHECK(covered == Approx(name == "cube"       ? 6
                                : name == "cylinder" ? 1 + pi / 2
                                                     : 1)
                             .epsilon(0.02));
    }
}

TEST_CASE("a scene's mesh file is read once, and keeps its materials unless given one") {
    const Scene scene = scene_with(R"("objects": [{"mesh": "parts/part.obj"},
        {"mesh": "Parts\\PART.obj", "translate": [4500000.001, 0, 0]},
        {"mesh": "parts/part.obj", "material": {"base_color": [0, 1, 0]}}])");
    REQUIRE(scene.shapes.size() == 2);
    CHECK(scene.shapes[0].mesh.vertices().data() == scene.shapes[1].mesh.vertices().data());
    CHECK(scene.instances.at(1).transform.translation.x == 4500000.001);
    CHECK(material_of(scene, 1).base_color == Rgb{1, 0, 0});
    CHECK(material_of(scene, 2).base_color == Rgb{0, 1, 0});
}

TEST_CASE("a scene's missing texture is a warning") {
    const Scene scene = scene_with(
        R"("objects": [{"mesh": "cube", "material": {"emission_texture": "gone.png"}}])");
    CHECK(scene.warnings.at(0).ends_with("room.json:2: cannot find the texture \"gone.png\""));
}

TEST_CASE("a fault in a scene is refused with its line, its place and what was meant") {
    const std::pair<std::string, const char*> cases[] = {
        {R"("camra": {})", R"(room.json:2: camra: unknown key; did you mean "camera"?)"},
        {"\"objects\": [{\"mesh\": \"cube\"},\n{\"mesh\": \"cube\",\n\"position\": 1\n}]",
         R"(room.json:4: objects[1].position: unknown key; did you mean "translate"?)"},
        {R"("materials": {"m": {"color": 1}})",
         R"(materials.m.color: unknown key; did you mean "base_color"?)"},
        {R"("camera": {"lookAt": 1})", R"(did you mean "look_at"?)"},
        {R"("render": {"denoise": 1})", "the choices are size, spp, max_bounces, integrator"},
        {R"("objects": [{"mesh": "sphear"}])", R"(did you mean "sphere"?)"},
        {R"("materials": {"gold": {}}, "objects": [{"material": "Gold"}])",
         R"(did you mean "gold"?)"},
        {R"("lights": [{"type": "directional"}])", R"(did you mean "sun"?)"},
        {R"("lights": [{"type": "point"}])", R"(lights[0]: "position" is missing)"},
        {R"("objects": [], "objects": [])", "given twice"},
        {R"("objects": [])", "has no triangles"},
        {R"("objects": [{"mesh": "cube"},])", "a comma too many"},
        {R"("objects": [{"mesh": "cube", "scale": 0}])", "scale cannot be zero"},
        {R"("objects": [{"mesh": "cube", "translate": [0,5, 1, 2]}])",
         "3 numbers, not a list of 4"},
        {R"("objects": [{"matrix": [[1,0,0,0], [0,1,0,0], [0,0,1,0], [5,0,0,1]]}])", "last column"},
        {R"("objects": [{"mesh": "room.json"}])", "cannot be the mesh of another"},
        {R"("objects": [{"mesh": "gone.ply"}])", R"(cannot find the mesh "gone.ply")"},
        {R"("meshes": {"m": {"vertices": [[0,0,0]], "triangles": [[0,0,1]]}})",
         "triangles[0][2]: expected a whole number from 0 to 0"},
        {R"("materials": {"m": {"base_color": [255, 0, 0]}})", "from 0 to 1, not 255"},
        {R"("camera": {"eye": [0,0,0]})", "the same point"},
        {R"("render": {"size": [40000, 40000]})", "render.size"},
        {R"("environment": {"image": "gone.hdr"})", "gone.hdr"},
        {R"("objects": )" + std::string(100'000, '['), "nested deeper than the limit of 256"},
    };
    for (const auto& [members, cause] : cases) {
        CHECK_THROWS_WITH_AS(scene_with(members), doctest::Contains(cause), InputError);
    }
}

TEST_CASE("a scene of another version, or of none, is refused") {
    const ScratchFolder folder;
    CHECK_THROWS_WITH(load_scene(folder.write("a.json", R"({"fog": 1, "version": 2})")),
                      doctest::Contains("reads version 1, not 2"));
    CHECK_THROWS_WITH(load_scene(folder.write("a.json", R"({"objects": []})")),
                      doctest::Contains(R"(must have "version": 1)"));
}

TEST_CASE("the example scenes load without a warning") {
    int count = 0;
    for (const auto& file :
         std::filesystem::directory_iterator(source_folder() / "scenes/examples")) {
        CHECK(load_scene(file.path()).warnings.empty());
        ++count;
    }
    CHECK(count >= 3);
}

}  // namespace pluck::test
