#include <doctest/doctest.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "support/program.hpp"

namespace pluck::test {
namespace {

Outcome run_traversal_bench(std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(), {"bench", "traversal", "--size", "24", "--repeats", "2"});
    return run_pluck(arguments);
}

nlohmann::json traversal_json(std::vector<std::string> arguments) {
    arguments.emplace_back("--json");
    const Outcome outcome = run_traversal_bench(arguments);
    REQUIRE_MESSAGE(outcome.status == 0, outcome.err);
    return nlohmann::json::parse(outcome.out);
}

}  // namespace

TEST_CASE("scenes lists what can be rendered, and which options each takes") {
    const auto scenes = nlohmann::json::parse(run_pluck({"scenes", "--json"}).out)["scenes"];
    const std::string table = run_pluck({"scenes"}).out;
    CHECK_EQ(std::ranges::count(table, '\n'), scenes.size() + 1);
    for (const auto& scene : scenes) CHECK(contains(table, scene["summary"].get<std::string>()));
    CHECK_EQ(scenes[0]["name"], "cornell");
    CHECK(scenes[0]["triangles"].is_null());
    CHECK_EQ(scenes[1]["takes_mesh"], true);
}

TEST_CASE("bench traversal times every builder with every traversal on the same rays") {
    const auto report = traversal_json({"color-box", "--triangles", "2k"});
    const auto& rows = report["results"];
    REQUIRE_EQ(rows.size(), 3 * 7);
    CHECK_EQ(report["baseline"], "round-robin/smits-mul-cls");
    CHECK_FALSE(report["cpu"].get<std::string>().empty());
    const double baseline = rows[2]["seconds"];
    for (const auto& row : rows) {
        const double seconds = row["seconds"], rays = row["rays"];
        CHECK_EQ(row["same_image"], true);
        CHECK_EQ(row["rays"], rows[0]["rays"]);
        CHECK_GT(rays, 24 * 24);
        CHECK_EQ(row["speedup"].get<double>(), doctest::Approx(baseline / seconds));
        CHECK_EQ(row["mrays_per_second"].get<double>(), doctest::Approx(rays / seconds / 1e6));
    }
    CHECK_EQ(rows[6]["traversal"], "plu-dsa");
    CHECK_LT(rows[6]["box_tests"], rows[5]["box_tests"]);
    CHECK_EQ(rows[13]["builder"], "sah");
    CHECK_LT(rows[13]["sah_cost"], rows[6]["sah_cost"]);
}

TEST_CASE("bench traversal counts one box and one triangle for a ray at a lone triangle") {
    const ScratchFolder folder;
    const auto wall = folder.write("wall.obj", "v -9 -9 0\nv 9 -9 0\nv 0 9 0\nf 1 2 3\n");
    const auto row =
        traversal_json({wall, "--builder", "sah", "--traversal", "plu-dsa", "--eye", "0,0,1",
                        "--look-at", "0,0,0", "--max-bounces", "0"})["results"][0];
    CHECK_EQ(row["scene"], "wall.obj");
    CHECK_EQ(row["rays"], 24 * 24);
    CHECK_EQ(row["box_tests"], 1);
    CHECK_EQ(row["triangle_tests"], 1);
    CHECK_EQ(row["nodes"], 1);
}

TEST_CASE("bench traversal renders each pixel once when a picture takes several turns") {
    const auto report =
        traversal_json({"cornell", "--builder", "sah", "--traversal", "wide,compact", "--size",
                        "300x200", "--threads", "1", "--max-bounces", "0"});
    REQUIRE_EQ(report["results"].size(), 2);
    for (const auto& row : report["results"]) CHECK_EQ(row["rays"], 300 * 200);
}

TEST_CASE("bench traversal passes the round-robin settings on, and takes any baseline") {
    const auto report =
        traversal_json({"cornell", "--builder", "round-robin", "--traversal", "plu-cls,plu-dsa",
                        "--baseline", "plu-dsa", "--leaf-size", "1"});
    const auto& row = report["results"][1];
    CHECK_EQ(report["epsilon"], 5e-7);
    CHECK_EQ(row["speedup"], 1);
    CHECK_EQ(row["nodes"], 2 * row["triangles"].get<int>() - 1);
}

TEST_CASE("bench traversal prints the paper's tables or CSV, and draws a chart") {
    const ScratchFolder folder;
    const auto chart = folder / "chart.svg";
    const Outcome table = run_traversal_bench({"--triangles", "1k", "--builder", "round-robin",
                                               "--traversal", "mahovsky", "--chart", chart});
    CHECK(contains(table.out, "Fixed order and DirSplitAxis"));
    CHECK(contains(table.out, "pipes-inside"));
    CHECK(contains(read_bytes(chart), ">plu-dsa<"));
    CHECK_FALSE(contains(run_traversal_bench({"cornell", "--builder", "sah"}).out, "Mahovsky"));

    const Outcome csv = run_traversal_bench({"cornell", "--csv"});
    CHECK(csv.out.starts_with("scene,builder,traversal,"));
    CHECK_EQ(std::ranges::count(csv.out, '\n'), 1 + 3 * 7);
}

TEST_CASE("bench traversal refuses what would fail later") {
    CHECK(run_traversal_bench({"cornell", "cornel"}).refused("cornel: no such file, and not a"));
    CHECK(run_traversal_bench({"cornell", "absent.obj"}).refused("absent.obj: neither"));
    CHECK(run_traversal_bench({"--builder", "sah", "--baseline", "sbvh"}).refused("--baseline"));
    CHECK(run_traversal_bench({"--chart", "chart.png"}).refused(".svg"));
    CHECK(run_traversal_bench({"--json", "--csv"}).refused("either"));
}

}  // namespace pluck::test
