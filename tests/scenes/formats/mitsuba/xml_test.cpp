// The XML itself: parameters, includes, references, transforms, and the guards on them.
#include <string>

#include "scenes/formats/mitsuba/xml_scene.hpp"

namespace pluck::test {
namespace {

std::string load_error(const std::filesystem::path& file, const SceneParameters& parameters = {}) {
    try {
        load_scene(file, parameters);
    } catch (const InputError& error) {
        return error.what();
    }
    return "accepted";
}

std::string repeated_text(const std::string& text, int count) {
    std::string all;
    for (int i = 0; i < count; ++i) all += text;
    return all;
}

}  // namespace

TEST_CASE("a Mitsuba scene's parameters come before its defaults") {
    const ScratchFolder folder;
    const auto file = folder.write("room.xml", xml_of(R"(
        <default name="x" value="1"/><default name="xx" value="2$x"/><default name="kind" value="cube"/>
        <shape type="$kind"><transform name="to_world"><translate x="$x" y="$xx" z="$z"/></transform></shape>)"));
    CHECK(load_scene(file, {{"z", "5"}}).instances[0].transform.translation == Vec3d{1, 21, 5});
    CHECK(load_scene(file, {{"z", "5"}, {"x", "3"}}).instances[0].transform.translation ==
          Vec3d{3, 23, 5});
    CHECK(load_mesh(file, {{"z", "0"}, {"kind", "rectangle"}}).triangles().size() == 2);
    check_mentions(load_error(file), "room.xml:4: $z has no <default>; give it with -D z=VALUE");
    check_mentions(load_error(file, {{"z", "0"}, {"y", "1"}}),
                   "no parameter \"y\"; it has kind, x, xx, z");
    check_mentions(load_error("cornell", {{"y", "1"}}), "is not a Mitsuba scene");
}

TEST_CASE("a Mitsuba transform's steps apply from first to last") {
    const auto placed = [](const std::string& steps) {
        return square_with("<transform name=\"to_world\">" + steps + "</transform>")
            .instances[0]
            .transform;
    };
    const Transform t =
        placed(R"(<scale x="2"/><rotate z="1" angle="90"/><translate value="1, 2 3"/>)");
    CHECK(length(t.point({1, 1, 1}) - Vec3d{0, 4, 4}) < 1e-12);
    CHECK(placed(R"(<matrix value="0 1 0 4  2 0 0 5  0 0 3 6  0 0 0 1"/>)") ==
          Transform{{0, 2, 0}, {1, 0, 0}, {0, 0, 3}, {4, 5, 6}});
    CHECK(placed(R"(<lookat origin="0,0,5" target="0,0,0" up="0,2,0"/>)") ==
          Transform{{-1, 0, 0}, {0, 1, 0}, {0, 0, -1}, {0, 0, 5}});
}

TEST_CASE("Mitsuba includes, paths, aliases and references that point ahead") {
    const ScratchFolder folder;
    folder.write("assets/part.obj", "mtllib absent.mtl\nusemtl a\n" + three_vertices + "f 1 2 3\n");
    folder.write(
        "lib/one.xml",
        R"(<bsdf type="diffuse" id="paint"><rgb name="reflectance" value="#ff0033"/></bsdf>)");
    folder.write("lib/all.xml",
                 xml_of(R"(<include filename="one.xml"/><alias id="paint" as="red"/>)"));
    const Scene scene =
        load_scene(folder.write("room.xml", xml_of(xml_sky + R"(<path value="assets"/>
        <shape type="obj"><string name="filename" value="part.obj"/><ref id="red"/></shape>
        <include filename="lib/all.xml"/>)")));
    CHECK(scene.warnings.empty());
    CHECK(scene.files.size() == 3);
    CHECK(scene.kind == SceneKind::imported);
    CHECK(first_material(scene).name == "paint");
    CHECK(first_material(scene).base_color == Rgb{1, 0, 0.2f});

    folder.write("lib/one.xml", "\n\n<bsdf/>");
    const std::string error = load_error(folder / "room.xml");
    check_mentions(error, "room.xml:4: ");
    check_mentions(error, "one.xml:3: <bsdf> needs the attribute \"type\"");
}

TEST_CASE("a Mitsuba scene reads alike however it was saved") {
    const std::string text = xml_of(
        "<shape type=\"cube\">\n<transform name=\"to_world\">\n"
        "<scale value=\"1 2 3\"/>\n</transform>\n</shape>",
        "3");
    for (const std::string& saved : saved_forms(text)) {
        CHECK(world_bounds(scene_of("room.xml", saved)).upper == Vec3d{1, 2, 3});
    }
    CHECK(triangle_count(scene_of("no-extension", "<?xml version='1.0'?>" + text)) == 12);
}

TEST_CASE("faults in a Mitsuba scene are refused with their line") {
    const auto in_shape = [](const std::string& contents) {
        return "<shape type=\"sphere\">\n" + contents + "</shape>";
    };
    check_xml_refused(in_shape("<float name=\"radius\" value=\"1\">"), ":3: malformed XML");
    check_xml_refused(in_shape(R"(<float name="radius" value="0,5"/>)"),
                      ":3: <float> needs one number");
    check_xml_refused(in_shape(R"(<float name="radius" value="nan"/>)"),
                      ":3: \"nan\" is not a number");
    check_xml_refused(in_shape(R"(<float name="radius" value="0"/>)"),
                      ":2: the shape \"sphere\" needs a radius");
    check_xml_refused(in_shape(R"(<string name="radius" value="1"/>)"),
                      ":3: \"radius\" must be a number");
    check_xml_refused(in_shape(R"(<point name="center" X="1"/>)"),
                      ":3: <point> takes no attribute \"X\"");
    check_xml_refused(in_shape(R"(<point name="center"/><point name="center"/>)"),
                      "is given twice");
    check_xml_refused(in_shape(R"(<ref id="gold"/>)"), ":3: nothing has the id \"gold\"");
    check_xml_refused(in_shape("radius"), ":3: expected an element");
    check_xml_refused(in_shape("<colour/>"), ":3: <colour> is not an element");
    check_xml_refused(in_shape(R"(<transform name="to_world"><scale y="0"/></transform>)"),
                      "flattens");
    check_xml_refused(R"(<bsdf type="null" id="a"/><bsdf type="null" id="a"/>)", "is taken");
    check_xml_refused(R"(<shape type="ply"><string name="filename" value="x.ply"/></shape>)",
                      ":2: cannot find \"x.ply\"");
    check_refused("room.xml", xml_of(xml_square, "4.0.0"), ":1: <scene> has the version \"4.0.0\"");
    check_refused("room.xml", "<robot/>", ":1: <robot> is not the <scene>");
    check_refused("room.xml", xml_of(xml_sky), "has no triangles");
}

TEST_CASE("a Mitsuba scene cannot loop or swell") {
    check_refused("room.xml", "<!DOCTYPE scene [<!ENTITY a 'aa'>]>" + xml_of(xml_square),
                  "entities");
    check_xml_refused(R"(<include filename="room.xml"/>)", "includes itself");
    check_xml_refused(
        R"(<bsdf type="mask" id="a"><ref id="b"/></bsdf><bsdf type="mask" id="b"><ref id="a"/></bsdf>)",
        "refers to itself");
    check_xml_refused(repeated_text("<bsdf type=\"mask\">", 1000) + repeated_text("</bsdf>", 1000),
                      "limit of 64");
    check_xml_refused(R"(<shape type="shapegroup" id="a"><shape type="cube"/></shape>
        <shape type="shapegroup" id="b"><shape type="instance"><ref id="a"/></shape></shape>
        <shape type="instance"><ref id="b"/></shape>)",
                      "instances do not nest");
    check_xml_refused(R"(<shape type="cube" id="c"/><shape type="shapegroup" id="g">)" +
                          repeated_text("<ref id=\"c\"/>", 4001) +
                          R"(</shape><shape type="instance" id="i"><ref id="g"/></shape>)" +
                          repeated_text("<ref id=\"i\"/>", 4001),
                      "16 million instances");

    // Each level, written with @ for the number of the one before, holds that one several times.
    const auto levels = [](const std::string& level, int count) {
        std::string all;
        for (int i = 0; i < count; ++i) {
            all += replaced(replaced(level, "@", std::to_string(i)), "#", std::to_string(i + 1));
        }
        return all;
    };
    check_xml_refused(R"(<default name="p0" value="0123456789"/>)" +
                          levels(R"(<default name="p#" value="$p@,$p@,$p@,$p@"/>)", 40),
                      "swell");
    const std::string first =
        R"(<bsdf type="diffuse" id="b0"/><shape type="cube"><ref id="b40"/></shape>)";
    check_xml_refused(
        first + levels(R"(<bsdf type="blendbsdf" id="b#"><ref id="b@"/><ref id="b@"/></bsdf>)", 40),
        "limit of 64 materials");
    check_xml_refused(first + levels(R"(<bsdf type="mask" id="b#"><ref id="b@"/></bsdf>)", 100),
                      "nested deeper");

    const ScratchFolder folder;
    folder.write("0.xml", xml_of("<!--" + std::string(1 << 16, ' ') + "-->"));
    for (int i = 0; i < 20; ++i) {
        const std::string include = "<include filename=\"" + std::to_string(i) + ".xml\"/>";
        folder.write(std::to_string(i + 1) + ".xml", xml_of(repeated_text(include, 4)));
    }
    check_mentions(load_error(folder / "20.xml"), "swell");
}

}  // namespace pluck::test
