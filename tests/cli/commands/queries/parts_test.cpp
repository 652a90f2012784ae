#include <doctest/doctest.h>

#include <nlohmann/json.hpp>
#include <sstream>

#include <pluck/output/image_file.hpp>

#include "support/program.hpp"

namespace pluck::test {
namespace {

/// From (x, low, low) to (x + side, low + side, low + side).
std::string named_cube(const std::string& name, double x, double low = 0, double side = 1) {
    std::ostringstream text;
    if (!name.empty()) text << "o " << name << '\n';
    for (int i = 0; i < 8; ++i) {
        text << "v " << x + side * (i & 1) << ' ' << low + side * (i >> 1 & 1) << ' '
             << low + side * (i >> 2) << '\n';
    }
    return text.str() +
           "f -8 -6 -5 -7\nf -4 -3 -1 -2\nf -8 -7 -3 -4\nf -6 -2 -1 -5\nf -8 -4 -2 -6\nf -7 -5 -1 "
           "-3\n";
}

struct PartFiles {
    ScratchFolder folder;
    std::string row =
        folder.write("row.obj", named_cube("zinc", 0) + named_cube("axle", 1) +
                                    named_cube("nut, 1/4\"", 2.25) + named_cube("axle", 9));
    std::string spike =
        folder.write("spike.obj", "g tip\nv 0 0 0\nv 0 0 2\nv 0.125 0 2\nf 1 2 3\n");
    std::string header = "part_a,part_b,distance\n";
};

}  // namespace

TEST_CASE_FIXTURE(PartFiles, "clash lists pairs by name, in the order of the file") {
    const Outcome touching = run_pluck({"clash", row});
    CHECK((touching.status == 0 && touching.err.empty()));
    CHECK(touching.out == header + "zinc,axle,0\n");
    CHECK(run_pluck({"clash", row, "--clearance", "0.3"}).out ==
          header + "zinc,axle,0\naxle,\"nut, 1/4\"\"\",0.25\n");
    CHECK(run_pluck({"clash", row, "--clearance", "0.3", "--scale", "2"}).out == touching.out);
    const auto json = nlohmann::json::parse(
        run_pluck({"clash", row, "--clearance", "6", "--json", "--details"}).out);
    REQUIRE(json.size() == 4);
    CHECK(json[3]["part_a"] == "nut, 1/4\"");
    CHECK(json[3]["part_b"] == "axle#2");
    CHECK((json[3]["distance"] == 5.75 && json[3]["ax"] == 3.25 && json[3]["bx"] == 9));
    CHECK(run_pluck({"clash", row, "--clearance", "-1"}).refused("--clearance"));
    CHECK(run_pluck({"clash", row, "--picture", folder / "no/a.png"}).refused("a.png"));
}

TEST_CASE_FIXTURE(PartFiles, "clash keeps CSV and JSON valid, whatever the names") {
    const std::string file = folder.write(
        "odd.json",
        "{\"version\": 1, \"objects\": ["
        R"({"mesh": "row.obj", "name": "a\\b\n\u001b", "scale": 0.5, "translate": [0, 9, 0]},)"
        "{\"mesh\": \"spike.obj\", \"name\": \"#\xE4\"}, {\"mesh\": \"spike.obj\", \"name\": \" "
        "\"}]}");
    CHECK(run_pluck({"clash", file}).out ==
          header + "\"a\\b\n/zinc\",\"a\\b\n/axle\",0\n\"#ä\",\" \",0\n");
    const auto json = nlohmann::json::parse(run_pluck({"clash", file, "--json"}).out);
    CHECK((json.at(0)["part_a"] == "a\\b\n/zinc" && json.at(1)["part_a"] == "#ä"));
}

TEST_CASE_FIXTURE(PartFiles, "clash tells of a part within another, and of a file of one part") {
    const std::string nest = named_cube("block", 0, 0, 5) + named_cube("pin", 2, 2);
    const Outcome surfaces = run_pluck({"clash", "-"}, nest);
    CHECK(surfaces.out == header);
    CHECK(contains(surfaces.err, R"("pin" lies inside "block" without touching it; --solid)"));
    const Outcome solids = run_pluck({"clash", "-", "--solid"}, nest);
    CHECK((solids.out == header + "block,pin,0\n" && solids.err.empty()));

    const std::string loose = named_cube("", 0) + named_cube("", 0.5, 0.5);
    const Outcome whole = run_pluck({"clash", "-"}, loose);
    CHECK((whole.status == 0 && whole.out == header && contains(whole.err, "only one part")));
    CHECK(run_pluck({"clash", "-", "--split"}, loose).out == header + "unnamed,unnamed#2,0\n");
}

TEST_CASE_FIXTURE(PartFiles, "clash finds the parts that meet in a file which is read as floats") {
    // A row of triangles, each 10.1 long, whose last is 0.01 further on.
    constexpr int count = 30;
    std::ostringstream nodes, expected;
    for (int i = 0; i <= count; ++i) {
        nodes << "<node name='p" << i << "'><translate>"
              << 100.3 + 10.1 * i + (i == count ? 0.01 : 0)
              << " 0 0</translate><instance_geometry url='#g'/></node>";
        if (i + 1 < count) expected << 'p' << i << ",p" << i + 1 << ",0\n";
    }
    const std::string file = folder.write("row.dae", R"(<COLLADA version="1.4.1">
        <asset><unit meter="0.001"/></asset><library_geometries><geometry id="g"><mesh>
        <source id="p"><float_array id="f" count="9">0 0 0 10.1 0 0 0 1 0</float_array>
        <technique_common><accessor source="#f" count="3" stride="3"><param name="X"/>
        <param name="Y"/><param name="Z"/></accessor></technique_common></source>
        <vertices id="v"><input semantic="POSITION" source="#p"/></vertices><triangles count="1">
        <input semantic="VERTEX" source="#v" offset="0"/><p>0 1 2</p></triangles></mesh></geometry>
        </library_geometries><library_visual_scenes><visual_scene id="s">)" +
                                                         nodes.str() + R"(
        </visual_scene></library_visual_scenes>
        <scene><instance_visual_scene url="#s"/></scene></COLLADA>)");
    CHECK(run_pluck({"clash", file}).out == header + expected.str());
    CHECK(run_pluck({"clash", file, "--scale", "1000"}).out == header + expected.str());
}

TEST_CASE_FIXTURE(PartFiles, "clash draws the parts that clash in colour, and marks the place") {
    const auto count_colored = [&](const std::string& file) {
        const auto picture = folder / "a.png";
        REQUIRE(run_pluck({"clash", file, "--picture", picture, "--size", "96x64"}).status == 0);
        const Image image = read_image(picture);
        int red = 0, blue = 0;
        for (int i = 0; i < 96 * 64; ++i) {
            red += image.at(i % 96, i / 96, 0) > 1.2f * image.at(i % 96, i / 96, 2);
            blue += image.at(i % 96, i / 96, 2) > 1.2f * image.at(i % 96, i / 96, 0);
        }
        return std::pair(red, blue);
    };
    const auto [red, blue] =
        count_colored(folder.write("a.obj", named_cube("a", 0) + named_cube("b", 0.5, 0.5)));
    CHECK((red > 0 && blue > 100));
    CHECK(count_colored(folder.write("b.obj", named_cube("a", 0) + named_cube("b", 2))) ==
          std::pair(0, 0));
}

TEST_CASE_FIXTURE(PartFiles, "info lists the parts, and of many the first") {
    const auto parts = nlohmann::json::parse(run_pluck({"info", row, "--json"}).out)["parts"];
    REQUIRE(parts.size() == 4);
    CHECK(parts[3] == nlohmann::json{{"name", "axle#2"}, {"triangles", 12}});
    std::string many;
    for (int i = 0; i < 25; ++i) many += named_cube("p" + std::to_string(i), 2 * i);
    CHECK(run_pluck({"info", "-"}, many)
              .out.ends_with("  p19 (12 triangles)\n  and 5 more, which --parts lists\n"));
    CHECK(run_pluck({"info", "-", "--parts"}, many).out.ends_with("  p24 (12 triangles)\n"));
}

TEST_CASE_FIXTURE(PartFiles, "--details names the parts that rays, points and contacts meet") {
    CHECK(run_pluck({"raycast", row, "--rays", "-", "--details"}, "9.5,0.2,5,0,0,-1")
              .out.ends_with(",0,0,1,axle#2\n"));
    CHECK(run_pluck({"closest", row, "--points", "-", "--details"}, "-1,0.5,0.2")
              .out.ends_with(",-1,0,0,zinc\n"));
    const auto answer = [&](std::vector<std::string> words) {
        words.insert(words.end(), {"--details", "--json"});
        return nlohmann::json::parse(run_pluck(words).out);
    };
    const auto gap = answer({"distance", row, spike, "--pose", "1.5,0.25,2,0,0,90"}).at(0);
    CHECK(
        (gap["part_a"] == "axle" && gap["part_b"] == "tip" && gap["anz"] == 1 && gap["bnx"] == -1));
    CHECK(answer({"collide", row, spike, "--pose", "1.5,0.25,2"}).at(0)["part_a"].is_null());

    const auto contact = answer({"collide", row, spike, "--pose", "9.5,0.25,1"}).at(0);
    CHECK((contact["part_a"] == "axle#2" && contact["x"] == 9.5 && contact["z"] == 1));
    const auto through = answer({"collide", row, spike, "--pose", "0.5,0.25,-0.5", "--pairs"});
    REQUIRE(through.size() == 2);
    CHECK((through[0]["z"] == 0 && through[0]["anz"] == -1 && through[1]["z"] == 1));

    const auto within =
        answer({"collide", row, spike, "--pose", "0.5,0.5,0.2", "--scale", "1,0.1", "--solid"})
            .at(0);
    CHECK((within["collides"] == true && within["part_a"].is_null() && within["part_b"] == "tip"));
    const std::string overlap =
        folder.write("a.obj", named_cube("a", 0) + named_cube("b", 0.5, 0.5));
    CHECK(answer({"collide", overlap, "--self", "--pairs"}).at(0)["part_b"] == "b");
    CHECK(run_pluck({"distance", row, spike, "--details", "--closer-than", "1"})
              .refused("--details"));
}

}  // namespace pluck::test
