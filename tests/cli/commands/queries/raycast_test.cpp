#include <doctest/doctest.h>

#include <algorithm>
#include <cstdlib>
#include <sstream>

#include "support/program.hpp"

namespace pluck::test {
namespace {

constexpr const char* unit_triangle = "v 0 0 1\nv 1 0 1\nv 0 1 1\nf 1 2 3\n";

Outcome raycast(std::string_view mesh, std::string_view rays, std::vector<std::string> more = {}) {
    const ScratchFolder folder;
    more.insert(more.begin(), {"raycast", folder.write("mesh.obj", mesh), "--rays", "-"});
    return run_pluck(more, rays);
}

/// The numbers under the header, row after row.
std::vector<double> numbers_of(const Outcome& outcome) {
    REQUIRE_MESSAGE(outcome.status == 0, outcome.err);
    std::string text = outcome.out.substr(outcome.out.find('\n') + 1);
    std::ranges::replace(text, ',', ' ');
    std::istringstream words(text);
    std::vector<double> numbers;
    for (std::string word; words >> word;) numbers.push_back(std::strtod(word.c_str(), nullptr));
    return numbers;
}

}  // namespace

TEST_CASE("raycast gives the same rows with every builder and traversal") {
    const std::string rays =
        "0.25,0.5,0,0,-0.0,1\n0.25,0.5,3,0,0,-4\n0,0.5,0,0,0,1\n0.25,0.5,0,1e-40,0,1\n"
        "2,2,0,0,0,1\n0.25,0.5,0,0,0,-1\nnan,0,0,0,0,1\n0,0,0,0,0,0\n0,0,0,0,0,inf\n";
    std::string expected =
        "hit,t,triangle,u,v\n1,1,0,0.25,0.5\n1,0.5,0,0.25,0.5\n1,1,0,0,0.5\n1,1,0,0.25,0.5\n";
    for (int i = 0; i < 5; ++i) expected += "0,inf,-1,0,0\n";
    for (const char* builder : {"round-robin", "sah", "sbvh"}) {
        for (const char* traversal : {"wide", "compact", "smits-mul-cls", "smits-dist", "smits-dsa",
                                      "plu-cls", "plu-dsa"}) {
            INFO(builder << " " << traversal);
            CHECK(raycast(unit_triangle, rays, {"--builder", builder, "--traversal", traversal})
                      .out == expected);
        }
    }
}

TEST_CASE("raycast keeps the precision of doubles") {
    SUBCASE("directions beyond the range of a float") {
        const auto row = numbers_of(raycast(unit_triangle, ".1 .1 0 0 0 1e-60\n.1 .1 0 0 0 1e60"));
        CHECK(row.at(1) / 1e60 == doctest::Approx(1).epsilon(1e-14));
        CHECK(row.at(6) * 1e60 == doctest::Approx(1).epsilon(1e-14));
    }
    SUBCASE("a ray from far away") {
        const auto row = numbers_of(raycast(unit_triangle, "-99999999.75 0.5 -99999999 1 0 1"));
        CHECK(row.at(1) == doctest::Approx(1e8).epsilon(1e-14));
        CHECK(row.at(3) == doctest::Approx(0.25).epsilon(1e-6));
    }
    SUBCASE("a survey model") {
        const auto row = numbers_of(
            raycast("v 500000 4500000 100\nv 500000.001 4500000 100\nv 500000 4500000.001 100\n"
                    "f 1 2 3\n",
                    "500000.0002 4500000.0003 101.234567 0 0 -1"));
        CHECK(row.at(1) == doctest::Approx(1.234567).epsilon(1e-9));
        CHECK(row.at(4) == doctest::Approx(0.3).epsilon(1e-3));
    }
}

TEST_CASE("raycast keeps the order of a table longer than a batch") {
    constexpr int count = 40'000;
    std::string rays;
    for (int i = 0; i < count; ++i) rays += "0.25 0.25 " + std::to_string(-i) + " 0 0 1\n";
    const std::vector<double> numbers = numbers_of(raycast(unit_triangle, rays));
    REQUIRE(numbers.size() == 5 * count);
    int wrong = 0;
    for (int i = 0; i < count; ++i) wrong += std::abs(numbers[5 * i + 1] - (i + 1)) > 1e-9;
    CHECK(wrong == 0);
}

TEST_CASE("raycast answers a ray before the next one is written") {
    const ScratchFolder folder;
    const Outcome outcome = run_in_shell(
        R"(mkfifo "$2" && { echo 0,0,0,0,0,1; timeout 20 head -n 2 "$2" >&2; true; } |
           "$0" raycast "$1" --rays - > "$2")",
        {folder.write("mesh.obj", unit_triangle), folder / "answers"});
    CHECK(outcome.err == "hit,t,triangle,u,v\n1,1,0,0,0\n");
}

TEST_CASE("raycast lists all crossings, with points and normals, of a mesh in other units") {
    const std::string sheets =
        std::string(unit_triangle) + "v 0 0 3\nv 1 0 3\nv 0 1 3\no lid\nf 4 6 5\n";
    CHECK(raycast(sheets, "9,9,0,0,0,1\n0.5,1,8,0,0,-1\n", {"--all", "--details", "--scale", "2"})
              .out ==
          "ray,hit,t,triangle,u,v,x,y,z,nx,ny,nz,part\n1,1,2,1,0.5,0.25,0.5,1,6,0,0,-1,lid\n1,1,6,"
          "0,0.25,0."
          "5,0.5,1,2,0,0,1,unnamed\n");
    CHECK(raycast(sheets, "9,9,0,0,0,1", {"--details"})
              .out.ends_with("0,inf,-1,0,0,nan,nan,nan,nan,nan,nan,\n"));
    CHECK(raycast(sheets, "0,0,4,0,0,2\n0,0,0,0,0,0.9", {"--all", "--columns", "x0,y0,z0,x1,y1,z1"})
              .out == "ray,hit,t,triangle,u,v\n0,1,0.5,1,0,0\n");
}

TEST_CASE("raycast prints JSON") {
    CHECK(contains(raycast(unit_triangle, "2,2,0,0,0,1", {"--json"}).out,
                   R"({"hit": false, "t": null, "triangle": null, "u": 0, "v": 0})"));
}

TEST_CASE("raycast refuses bad input, and fails if its output is lost") {
    CHECK(raycast(unit_triangle, "0,0,0,0,0,1\n0,0,0,0,x,1\n").refused("standard input:2: dy"));
    CHECK(run_pluck({"raycast", "-", "--rays", "-"}).refused("both"));
    CHECK(run_pluck({"raycast", "cornell", "--rays", "absent.csv"}).refused("absent.csv"));
    CHECK(run_in_shell(R"(echo 0,0,0,0,0,1 | "$0" raycast cornell --rays - > /dev/full)").status ==
          3);
}

}  // namespace pluck::test
