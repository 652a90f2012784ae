#include <doctest/doctest.h>
#include <nlohmann/json.hpp>

#include "support/program.hpp"

namespace pluck::test {
namespace {

/// A 2 by 3 rectangle whose halves have different normals.
const std::string sheet =
    "v 0 0 1\nv 2 0 1\nv 2 3 1\nv 0 3 1\nvn 0 0 1\nvn 0 1 1\nf 1//1 2//1 3//1\nf 1//2 3//2 4//2\n";

TEST_CASE("info reports a mesh as its file counts it, also from a pipe") {
    const ScratchFolder folder;
    const Outcome piped =
        run_in_shell(R"(cat "$1" | "$0" info - --json)", {folder.write("a.obj", sheet)});
    REQUIRE(piped.status == 0);
    const auto found = nlohmann::json::parse(piped.out);
    CHECK(found["triangles"] == 2);
    CHECK(found["vertices"] == 4);
    CHECK(found["area"] == 6);
    CHECK(found["bounds"].dump() == "[[0.0,0.0,1.0],[2.0,3.0,1.0]]");
    CHECK(contains(run_pluck({"info", folder / "a.obj"}).out, "Size       2, 3, 0\n"));
}

TEST_CASE("info tells whether a surface is closed, through instances too") {
    const auto open = nlohmann::json::parse(run_pluck({"info", "-", "--json"}, sheet).out);
    CHECK((open["closed"] == false && open["open_edges"] == 4 && open["volume"].is_null()));
    CHECK((open["consistently_wound"] == true && open["connected_parts"] == 1));
    CHECK(!contains(run_pluck({"info", "-", "--no-topology"}, sheet).out, "Closed"));

    const auto copies = [](const std::string& mesh, int count) {
        std::string scene = R"({"version": 1, "objects": [)";
        for (int i = 0; i < count; ++i) {
            scene += (i > 0 ? "," : "") + (R"({"scale": [1, 2, -1], "mesh": ")" + mesh) +
                     R"(", "translate": [)" + std::to_string(3 * i) + ", 0, 0]}";
        }
        return run_pluck({"info", "-"}, scene + "]}");
    };
    CHECK(contains(copies("cube", 2).out,
                   "Closed     yes\nWinding    consistent\nEdges      0 open, 0 "
                   "non-manifold\nConnected  2 parts\nVolume     32\n"));
    const Outcome many = copies("sphere", 1000);
    CHECK((contains(many.out, "1000 parts") && contains(many.err, "too many instances")));
}

TEST_CASE("info keeps names from a file as text") {
    const std::string model = "usemtl a\x1b[2J\"b\xFC\n" + sheet;
    const Outcome plain = run_pluck({"info", "-"}, model);
    CHECK(contains(plain.out, "a\\x1b[2J\"bü"));
    CHECK(contains(plain.err, "warning"));
    CHECK(!contains(plain.out + plain.err, "\x1b"));
    const auto found = nlohmann::json::parse(run_pluck({"info", "-", "--json"}, model).out);
    CHECK(found["material_names"][0] == "a\x1b[2J\"bü");
}

TEST_CASE("info refuses a bad file in one line") {
    CHECK(run_pluck({"info", "gone.obj"}).refused("gone.obj"));
    CHECK(run_pluck({"info", "-"}, sheet + "f 1 2 9\n").refused("standard input:9: vertex 9"));
}

}  // namespace
}  // namespace pluck::test
