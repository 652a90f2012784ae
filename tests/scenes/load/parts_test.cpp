#include <pluck/scenes/parts.hpp>

#include <set>

#include <pluck/scenes/built_in.hpp>

#include "scenes/formats/assimp/archives.hpp"
#include "scenes/formats/gltf/gltf_file.hpp"
#include "scenes/formats/mitsuba/xml_scene.hpp"

namespace pluck::test {
namespace {

/// The name of each triangle's part, with "|" between them. Checks what all loaded scenes promise.
std::string names_by_triangle(const Scene& scene) {
    const std::vector<std::uint32_t> parts = triangle_parts(scene);
    CHECK(std::set(parts.begin(), parts.end()).size() == part_count(scene));
    CHECK(std::set(scene.part_names.begin(), scene.part_names.end()).size() == part_count(scene));
    std::string names;
    std::size_t flat = 0;
    for (std::uint32_t i = 0; i < scene.instances.size(); ++i) {
        const std::size_t count = scene.shapes[scene.instances[i].mesh].mesh.triangles().size();
        for (std::uint32_t k = 0; k < count; ++k, ++flat) {
            REQUIRE(part_of(scene, i, k) == parts.at(flat));
            names += (flat > 0 ? "|" : "") + scene.part_names.at(parts[flat]);
        }
        CHECK(part_of(scene, i, Hit::none) == no_part);
    }
    return names;
}

/// Each "F" stands for a triangle.
std::string obj_names(const std::string& statements) {
    return names_by_triangle(
        scene_of("a.obj", three_vertices + replaced(statements, "F", "f 1 2 3\n")));
}

TEST_CASE("parts: OBJ objects and groups") {
    CHECK(obj_names("FF") == "unnamed|unnamed");
    CHECK(obj_names("Fo a\nFo empty\no b\nf 1 2 3 1\n") == "unnamed|a|b|b");
    CHECK(obj_names("g default\ng a\nFg default\ng b\nFg a\nFg\nF") == "a|b|a|unnamed");
    CHECK(obj_names("o a\ng mesh\nFo b\nFg x\nFg y\nFg x\nFo c\nF") == "a|b|b/x|b/y|b/x|c");
    CHECK(obj_names("g a \t b # both\nFg Box #2\nF") == "a b|Box #2");
    CHECK(obj_names("o a\nFo a\nFo a#2\nFo a\nF") == "a|a#3|a#2|a#4");
    CHECK(obj_names("o a\nusemtl x\nFusemtl y\nF") == "a|a");
    CHECK(obj_names("o cup\ng cup_Mesh_red\nusemtl red\nFg cup_blue\nusemtl blue\nF") == "cup|cup");
    CHECK(obj_names("o Geh\xE4use, \"neu\"\nF") == "Gehäuse, \"neu\"");
    CHECK(obj_names("o " + replaced(std::string(200, '*'), "*", "ä") + "\nF").size() == 254);
    for (const std::string& form : saved_forms(three_vertices + "o a b\nf 1 2 3\no c\nf 1 2 3\n"))
        CHECK(names_by_triangle(scene_of("a.obj", form)) == "a b|c");
}

TEST_CASE("parts: an OBJ group runs on from one chunk of text to the next") {
    std::string text = three_vertices;
    for (const char* group : {"g a\n", "g b\n", "g a\n"})
        text += group + replaced(std::string(60'000, 'F'), "F", "f 1 2 3\n");
    CHECK(scene_of("a.obj", text).part_runs == std::vector<PartRun>{{0, 0, 60'000, 0},
                                                                    {0, 60'000, 120'000, 1},
                                                                    {0, 120'000, 180'000, 0}});
}

TEST_CASE("parts: STL solids") {
    const std::string text = replaced(
        "solid left arm\nFFendsolid left arm\nsolid none\nendsolid\nsolid\nFendsolid\n"
        "solid left arm\nFendsolid\n",
        "F",
        "facet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\nendloop\n"
        "endfacet\n");
    std::vector<std::string> forms = saved_forms(text);
    for (const std::string& form : forms)
        CHECK(names_by_triangle(scene_of("a.stl", form)) == "left arm|left arm|unnamed|left arm#2");
    CHECK(scene_of("a.stl", replaced(text, "\n", " ")).part_names ==
          std::vector<std::string>{"left arm", "unnamed", "left arm#2"});
    CHECK(scene_of("a.stl", replaced(text, "left arm", "Box #1 b")).part_names[0] == "Box #1 b");
    CHECK(scene_of("a.stl", replaced(text, "solid left", "solid\u00A0left")).part_names[0] ==
          "left arm");
}

TEST_CASE("parts: glTF nodes") {
    GltfFile file;
    file.json["meshes"].push_back(file.json["meshes"][0]);
    file.json["meshes"][1]["name"] = "pair";
    file.json["meshes"][1]["primitives"].push_back(Json(file.primitive()));
    file.set("/scenes/0/nodes", "[0, 4, 6]").set("/nodes", R"([
        {"name": "a,\n\"b\"", "mesh": 1, "children": [1, 2, 3]}, {"mesh": 0, "name": 5}, {"mesh": 1},
        {"name": "hidden", "mesh": 0, "scale": [0, 0, 0]},
        {"name": "holder", "children": [5]}, {"mesh": 0},
        {"name": "pin", "mesh": 0,
         "extensions": {"EXT_mesh_gpu_instancing": {"attributes": {"TRANSLATION": 0}}}}])");
    CHECK(names_by_triangle(file.load()) ==
          "a,\n\"b\"|a,\n\"b\"|node1|pair|pair|holder|pin|pin#2|pin#3");
}

TEST_CASE("parts: 3MF objects and components") {
    const std::string model = replaced(
        R"(<model><resources><object id="4" name="bolt">MESH</object><object id="9">MESH</object>
        <object id="2" name="hinge"><components><component objectid="4"/><component objectid="9"/>
        </components></object></resources>
        <build><item objectid="9"/><item objectid="2"/><item objectid="4"/></build></model>)",
        "MESH", R"(<mesh><vertices><vertex x="0" y="0" z="0"/><vertex x="1" y="0" z="0"/>
        <vertex x="0" y="1" z="0"/></vertices><triangles><triangle v1="0" v2="1" v3="2"/>
        </triangles></mesh>)");
    CHECK(names_by_triangle(scene_of("a.3mf", zipped({{"3D/3dmodel.model", model}}))) ==
          "object9|bolt|hinge|bolt#2");
}

TEST_CASE("parts: COLLADA and FBX nodes") {
    const std::string document = replaced(
        R"(<COLLADA version="1.4.1"><library_geometries><geometry id="g"><mesh><source id="p">
        <float_array id="f" count="9">0 0 0 1 0 0 0 1 0</float_array><technique_common>
        <accessor source="#f" count="3" stride="3"><param name="X"/><param name="Y"/><param name="Z"/>
        </accessor></technique_common></source><vertices id="v"><input semantic="POSITION" source="#p"/>
        </vertices><triangles count="1"><input semantic="VERTEX" source="#v" offset="0"/><p>0 1 2</p>
        </triangles></mesh></geometry></library_geometries>
        <library_nodes><node id="ID7" name="chair">MESH</node></library_nodes>
        <library_visual_scenes><visual_scene id="s"><node id="ID1" name="left door">MESH</node>
        <node id="only-id">MESH</node><node name="only name"><node>MESH</node></node><node>MESH</node>
        <node name="seat 1"><instance_node url="#ID7"/></node><node><instance_node url="#ID7"/></node>
        </visual_scene></library_visual_scenes><scene><instance_visual_scene url="#s"/></scene></COLLADA>)",
        "MESH", R"(<instance_geometry url="#g"/>)");
    CHECK(names_by_triangle(scene_of("a.dae", document)) ==
          "left door|only-id|only name|unnamed|seat 1|chair");
    CHECK(load_scene(source_folder() / "fuzz/cases/models/ascii.fbx").part_names ==
          std::vector<std::string>{"first", "second"});
}

TEST_CASE("parts: Mitsuba shapes, of which an instance of a group is one") {
    const Scene scene = lit_xml_scene(
        R"(<shape type="rectangle" id="wall"/><shape type="rectangle"/>
        <shape type="shapegroup" id="two"><shape type="rectangle"/><shape type="rectangle"/></shape>
        <shape type="instance"><ref id="two"/></shape>)");
    CHECK(names_by_triangle(scene) == "wall|wall|rectangle|rectangle|two|two|two|two");
}

TEST_CASE("parts: the entries of a JSON scene, and those of its models") {
    const ScratchFolder folder;
    folder.write("one.obj", three_vertices + "o x\nf 1 2 3\n");
    folder.write("two.obj", three_vertices + "o a\nf 1 2 3\no b\nf 1 2 3\n");
    const auto file = folder.write("s.json", R"({"version": 1, "objects": [
        {"mesh": "one.obj"}, {"mesh": "two.obj"}, {"mesh": "two.obj", "name": "left"},
        {"name": "table", "objects": [
            {"mesh": "one.obj"}, {"mesh": "one.obj", "name": "one"}, {"mesh": "one.obj"}]}]})");
    CHECK(names_by_triangle(load_scene(file)) == "one|two/a|two/b|left/a|left/b|table|one#2|table");
}

TEST_CASE("parts: built-in scenes name all their triangles") {
    for (const BuiltInScene& info : built_in_scenes()) {
        BuiltInOptions options;
        if (info.triangles > 0) options.triangles = 100;
        const Scene scene = make_built_in_scene(info.name, options);
        const std::vector<std::uint32_t> parts = triangle_parts(scene);
        CHECK(std::ranges::count(parts, no_part) == 0);
        CHECK(std::ranges::count(scene.part_names, "unnamed") == 0);
    }
}

TEST_CASE("parts: in a scene without any, each instance is one") {
    Scene scene = scene_of("a.obj", three_vertices + "f 1 2 3\n");
    scene.instances.push_back({});
    CHECK(triangle_parts(scene) == std::vector{0u, no_part});
    scene.part_runs.clear();
    CHECK(triangle_parts(scene) == std::vector{0u, 1u});
    CHECK(part_of(scene, 1, 0) == 1);
    CHECK(part_count(scene) == 2);
}

}  // namespace
}  // namespace pluck::test
