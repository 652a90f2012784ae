#include <doctest/doctest.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include <pluck/accel/proximity_tree.hpp>

#include "support/program.hpp"

namespace pluck::test {
namespace {

// Two unit squares in planes at right angles, which cross unless the second is raised above 1.
struct CrossedSquares {
    ScratchFolder folder;
    std::string flat = folder.write("flat.obj", "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3 4\n");
    std::string upright =
        folder.write("upright.obj", "v 0 .5 -1\nv 1 .5 -1\nv 1 .5 0\nv 0 .5 0\nf 1 2 3 4\n");
    std::string poses = folder.write("poses.csv", "x,y,z\n0,0,0.5\n0,0,2\n0,0,4\n");
};

nlohmann::json bench_results(std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(), "bench");
    arguments.insert(arguments.end(), {"--json", "--repeats", "1"});
    const Outcome outcome = run_pluck(arguments);
    REQUIRE_MESSAGE(outcome.status == 0, outcome.err);
    return nlohmann::json::parse(outcome.out)["results"];
}

}  // namespace

TEST_CASE_FIXTURE(CrossedSquares, "bench distance runs every preset on the user's poses") {
    const auto rows =
        bench_results({"distance", flat, upright, "--poses", poses, "--preset", "all"});
    CHECK_EQ(rows.size(), proximity_presets().size());
    for (const auto& row : rows) {
        CHECK_EQ(row["scenario"], "flat.obj + upright.obj");
        CHECK_EQ(row["frame_distance"], nlohmann::json{0, 1, 3});
        CHECK_EQ(row["frame_seconds"].size(), 3);
        CHECK_GT(row["queries_per_second"], 0);
        CHECK_GT(row["triangle_tests"], 0);
        CHECK_EQ(row["agrees"], true);
    }
}

TEST_CASE_FIXTURE(CrossedSquares, "bench collision counts all pairs, or the first") {
    const auto rows = bench_results({"collision", flat, upright, "--poses", poses, "--preset",
                                     "rss-sa-chain", "--triangle-test", "scalar,simd16"});
    REQUIRE_EQ(rows.size(), 2);
    CHECK_EQ(rows[1]["triangle_test"], "simd16");
    CHECK_EQ(rows[1]["frame_pairs"], nlohmann::json{4, 0, 0});
    CHECK_EQ(bench_results({"collision", flat, upright, "--poses", poses,
                            "--first-contact"})[0]["frame_pairs"],
             nlohmann::json{1, 0, 0});
}

TEST_CASE("bench memory shows 20 bytes a triangle") {
    const auto rows = bench_results({"memory", "--scenario", "knots-1", "--preset", "terdiman"});
    REQUIRE_EQ(rows.size(), 8);
    CHECK_EQ(rows[6]["preset"], "aabb-quantized-noleaf");
    CHECK_EQ(rows[6]["triangles"], 7200);
    CHECK_EQ(rows[6]["bytes"], 20 * (7200 - 2));
}

TEST_CASE_FIXTURE(CrossedSquares,
                  "the proximity benchmarks print tables and CSV, and draw charts") {
    const auto chart = folder / "chart.svg";
    for (const char* kind : {"collision", "distance", "memory"}) {
        const Outcome table = run_pluck({"bench", kind, flat, "--preset", "scb", "--chart", chart});
        CHECK(contains(table.out, "Bytes/tri"));
        CHECK(contains(read_bytes(chart), ">scb<"));
        const Outcome csv = run_pluck({"bench", kind, flat, "--preset", "larsson", "--csv"});
        CHECK(csv.out.starts_with("scenario,preset,"));
        CHECK_EQ(std::ranges::count(csv.out, '\n'), 5);
    }
}

TEST_CASE_FIXTURE(CrossedSquares, "the proximity benchmarks refuse options that make no sense") {
    const auto run = [](std::vector<std::string> arguments) {
        arguments.insert(arguments.begin(), {"bench", "distance"});
        return run_pluck(arguments);
    };
    CHECK(run({"--poses", poses}).refused("needs the meshes"));
    CHECK(run({flat, "--scenario", "planes"}).refused("either meshes or --scenario"));
    CHECK(run({flat, "--poses", poses, "--frames", "3"}).refused("either --poses or --frames"));
    CHECK(run({flat, "--poses", folder.write("none.csv", "x,y,z\n")}).refused("no poses"));
    CHECK(run({"--preset", "octree"}).refused("octree"));
    CHECK(run({"--frames", "0"}).refused("--frames"));
}

}  // namespace pluck::test
