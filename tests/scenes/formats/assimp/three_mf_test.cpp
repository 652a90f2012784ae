#include <bit>
#include <cstdint>

#include "scenes/formats/assimp/archives.hpp"

namespace pluck::test {
namespace {

const std::string three_mf_square = R"(<object id="7"><mesh><vertices>
    <vertex x="0" y="0" z="0"/><vertex x="10" y="0" z="0"/><vertex x="10" y="20" z="0"/>
    <vertex x="0" y="20" z="0"/></vertices><triangles>
    <triangle v1="0" v2="1" v3="2"/>
    <triangle v1="0" v2="2" v3="3"/></triangles></mesh></object>)";

std::string three_mf_model(const std::string& resources,
                           const std::string& build = R"(<item objectid="7"/>)") {
    return "<model><resources>" + resources + "</resources><build>" + build + "</build></model>";
}

std::string three_mf(const std::string& model, const std::string& other = "") {
    return zipped({{"_rels/.rels", R"(<Relationships><Relationship Target="/3D/My%20part.model"
                     Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/></Relationships>)"},
                   {"3D/a.model", other},
                   {"3D/My part.model", model},
                   {"3D/wood.ppm", one_texel}});
}

TEST_CASE("3MF: lengths are in metres, and z is up") {
    const std::string model = three_mf_model(three_mf_square);
    check_near(corners_of("a.3mf", three_mf(model)).at(2), {0.01, 0.02, 0});
    const Scene inches =
        scene_of("a.3MF", three_mf(replaced(model, "<model", "<model unit='inch'")));
    check_near(world_bounds(inches).upper, {0.254, 0.508, 0});
    CHECK(inches.up == Vec3d{0, 0, 1});
    CHECK(inches.kind == SceneKind::model);
    CHECK(triangle_count(scene_of("no-extension", zipped({{"3D/3dmodel.model", model}}))) == 2);
}

TEST_CASE("3MF: an archive may be deflated, and ZIP64") {
    const Scene scene = load_scene(source_folder() / "fuzz/cases/models/zip64.3mf");
    check_near(world_bounds(scene).upper, Vec3d{3, 1, 4} * 0.0254);
}

TEST_CASE("3MF: components are instances, also from other model files") {
    const std::string pair = R"(<object id="7"><components>
        <component p:path="/3D/a.model" objectid="7"/><component p:path="/3D/a.model" objectid="8"/>
        <component p:path="/3D/a.model" objectid="7" transform=" 0 1 0  -1 0 0  0 0 1  0 0 5"/>
        </components></object>)";
    const std::string modifier = replaced(three_mf_square, R"(id="7")", R"(id="8" type="other")");
    const Scene scene = scene_of(
        "a.3mf",
        three_mf(
            three_mf_model(pair, R"(<item objectid="7" transform="2 0 0 0 1 0 0 0 1 100 0 0"/>)"),
            three_mf_model(three_mf_square + modifier, "")));
    CHECK(scene.shapes.size() == 1);
    REQUIRE(scene.instances.size() == 2);
    check_near(corners_of(flatten(scene)).at(8), {0.06, 0.01, 0.005});
}

TEST_CASE("3MF: base materials, colours and textures") {
    const std::string groups =
        R"(<basematerials id="1"><base name="ash" displaycolor="#000000"/>
        <base name="jade" displaycolor="#00800000"/></basematerials>
        <m:colorgroup id="2"><m:color color="#FF0000"/><m:color color="#0000ff"/></m:colorgroup>
        <m:texture2d id="3" path="/3D/wood.ppm" tilestyleu="mirror"/><m:texture2dgroup id="4" texid="3">
        <m:tex2coord u="0" v="0"/><m:tex2coord u="0.5" v="0.25"/></m:texture2dgroup>
        <m:multiproperties id="5" pids="1 4"><m:multi pindices="0"/><m:multi pindices="0 1"/></m:multiproperties>)" +
        replaced(three_mf_square, R"(id="7")", R"(id="7" pid="1" pindex="1")");
    const auto painted = [&](const std::string& group) {
        const std::string properties = R"(v3="3" p1="0" p3="1" pid=")" + group + '"';
        return scene_of("a.3mf",
                        three_mf(three_mf_model(replaced(groups, R"(v3="3")", properties))));
    };
    const Scene colored = painted("2");
    const Shape& shape = colored.shapes.at(0);
    CHECK(colored.materials.at(shape.material_of(0)).name == "jade");
    CHECK(colored.materials.at(shape.material_of(0)).base_color.g == doctest::Approx(0.215861));
    CHECK(colored.materials.at(shape.material_of(0)).opacity == 1);
    CHECK(shape.colors.at(shape.mesh.triangles()[0][0]) == Rgb{1, 1, 1});
    CHECK(shape.colors.at(shape.mesh.triangles()[1][1]).b == 0);
    CHECK(shape.colors.at(shape.mesh.triangles()[1][2]).b == doctest::Approx(1));

    for (const char* group : {"4", "5"}) {
        const Scene textured = painted(group);
        const Texture& wood =
            textured.materials.at(textured.shapes[0].material_of(1)).base_color_texture;
        REQUIRE(wood);
        CHECK(wood.image->rgba[0] == 97);
        CHECK(wood.wrap_u == Wrap::mirror);
        CHECK(textured.shapes[0].uvs.at(3) == Uv{0.5f, 0.75f});
    }
}

TEST_CASE("3MF: faults") {
    const std::string model = three_mf_model(three_mf_square);
    const auto check_change = [&](const char* old_part, const char* new_part, const char* cause) {
        check_refused("a.3mf", three_mf(replaced(model, old_part, new_part)), cause);
    };
    check_change(R"(v3="3")", R"(v3="4")", "part.model:5: <triangle>: vertex 4 does not exist");
    check_change(R"(x="10")", R"(x="ten")", "part.model:2: <vertex>: x must be a finite number");
    check_change("<model", "<model unit='cubit'", "not a unit");
    check_change("<item", "<item transform='1 0 0'", "12 finite numbers");
    check_change(R"(objectid="7")", R"(objectid="8")", "not that of an object");
    check_change("<item", "<item p:path='/3D/b.model'", "the archive lacks");
    check_change("</mesh>", R"(</mesh><components><component objectid="7"/></components>)",
                 "contain themselves");
    check_change("</build></model>", "", "cut off");
    check_refused("a.3mf", three_mf(model).substr(0, 700), "cut off");
    check_refused("a.3mf", replaced(three_mf(model), "20", "30"), "damaged");
}

TEST_CASE("3MF: a small file that would take gigabytes is refused") {
    const std::string model = three_mf_model(three_mf_square);
    const auto word = [](std::size_t n) { return packed(std::endian::little, std::uint32_t(n)); };
    check_refused("a.3mf", replaced(three_mf(model), word(model.size()), word(4'000'000'000)),
                  "would unpack");

    std::string doublings = three_mf_square;
    for (int id = 8; id < 30; ++id) {
        const std::string half = "<component objectid='" + std::to_string(id - 1) + "'/>";
        doublings += "<object id='" + std::to_string(id) + "'><components>";
        doublings.append(half).append(half).append("</components></object>");
    }
    check_refused("a.3mf", three_mf(three_mf_model(doublings, "<item objectid='29'/>")),
                  "would unpack");
}

}  // namespace
}  // namespace pluck::test
