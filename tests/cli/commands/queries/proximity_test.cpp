#include <doctest/doctest.h>

#include <cmath>
#include <nlohmann/json.hpp>
#include <sstream>

#include <pluck/output/image_file.hpp>

#include "support/program.hpp"

namespace pluck::test {
namespace {

std::string cube_obj(double low, double high) {
    std::ostringstream text;
    for (int corner = 0; corner < 8; ++corner) {
        text << 'v';
        for (const int bit : {1, 2, 4}) text << ' ' << (corner & bit ? high : low);
        text << '\n';
    }
    return text.str() + "f 1 3 4 2\nf 5 6 8 7\nf 1 2 6 5\nf 3 7 8 4\nf 1 5 7 3\nf 2 4 8 6\n";
}

struct ProximityFiles {
    ScratchFolder folder;
    std::string big = folder.write("big.obj", cube_obj(0, 4));
    std::string small = folder.write("small.obj", cube_obj(1, 2));
    std::string flat = folder.write("flat.obj", "v 0 0 0\nv 4 0 0\nv 0 4 0\nf 1 2 3\n");
    std::string spike = folder.write("spike.obj", "v 1 1 0\nv 1 1 2\nv 2 1 2\nf 1 2 3\n");
};

int count_red_pixels(const std::filesystem::path& file) {
    const Image image = read_image(file);
    int count = 0;
    for (int y = 0; y < image.height(); ++y) {
        for (int x = 0; x < image.width(); ++x) count += image.at(x, y) > 1.5f * image.at(x, y, 2);
    }
    return count;
}

}  // namespace

TEST_CASE_FIXTURE(ProximityFiles, "distance prints witness points in A's frame, a row to a pose") {
    const std::string header = "distance,ax,ay,az,bx,by,bz,triangle_a,triangle_b\n";
    CHECK(run_pluck({"distance", flat, spike, "--pose", "0,0,0.5"}).out ==
          header + "0.5,1,1,0,1,1,0.5,0,0\n");
    // Half a turn about x, typed to two digits.
    CHECK(run_pluck({"distance", flat, spike, "--pose=0,2,-1,0.99,0,0,0"}).out ==
          header + "1,1,1,0,1,1,-1,0,0\n");
    const Outcome list = run_pluck({"distance", flat, spike, "--poses", "-", "--max-distance", "2"},
                                   "x,y,z\n0,0,0\n0,0,3\n");
    CHECK(list.out == header + "0,1,1,0,1,1,0,0,0\ninf,nan,nan,nan,nan,nan,nan,-1,-1\n");
    CHECK(run_pluck({"distance", flat, spike, "--poses", "-"}, "x,y,z\n").out == header);
}

TEST_CASE_FIXTURE(ProximityFiles, "distance takes limits, solids, presets and counters") {
    CHECK(run_pluck({"distance", big, small, "--closer-than", "1"}).out == "closer\n0\n");
    CHECK(run_pluck({"distance", big, small, "--closer-than", "1.01"}).out == "closer\n1\n");
    const auto row = [&](std::vector<std::string> words) {
        words.insert(words.begin(), {"distance", big, small, "--json"});
        return nlohmann::json::parse(run_pluck(words).out).at(0);
    };
    CHECK(row({"--preset", "scb", "--triangle-test", "scalar"}).at("distance") == 1);
    CHECK(row({"--solid"}).at("distance") == 0);
    CHECK(row({"--solid"}).at("triangle_a").is_null());
    CHECK(row({"--counters", "--absolute-error", "9"}).at("triangle_tests") <
          row({"--counters"}).at("triangle_tests"));
}

TEST_CASE_FIXTURE(ProximityFiles, "collide prints flags or pairs") {
    CHECK(run_pluck({"collide", big, small}).out == "collides\n0\n");
    CHECK(run_pluck({"collide", big, small, "--solid"}).out == "collides\n1\n");
    CHECK(run_pluck({"collide", big, small, "--solid", "--pairs"}).out ==
          "triangle_a,triangle_b\n-1,-1\n");
    CHECK(run_pluck({"collide", flat, spike, "--pairs"}).out == "triangle_a,triangle_b\n0,0\n");
    const std::string poses = "0,0,1e-9\n0,0,0\n0,0,-1\n";
    CHECK(run_pluck({"collide", flat, spike, "--poses", "-"}, poses).out == "collides\n0\n1\n1\n");
    CHECK(run_pluck({"collide", flat, spike, "--poses", "-", "--pairs", "--smooth"}, poses).out ==
          "pose,triangle_a,triangle_b\n1,0,0\n2,0,0\n");
}

TEST_CASE_FIXTURE(ProximityFiles, "pairs make one JSON array, though whole batches have none") {
    std::string poses;
    nlohmann::json expected = nlohmann::json::array();
    const auto pairs = [&] {
        const Outcome outcome =
            run_pluck({"collide", flat, spike, "--poses", "-", "--pairs", "--json"}, poses);
        return nlohmann::json::parse(outcome.out);
    };
    for (int i = 0; i < 3000; ++i) poses += "0,0,9\n";
    CHECK(pairs() == expected);
    for (int i = 3000; i < 5000; ++i) {
        poses += "0,0,0\n";
        expected.push_back({{"pose", i}, {"triangle_a", 0}, {"triangle_b", 0}});
    }
    CHECK((pairs() == expected));
}

TEST_CASE_FIXTURE(ProximityFiles, "collide finds self-intersections") {
    const auto both =
        folder.write("both.obj", read_bytes(flat) + "v 1 1 -1\nv 1 1 1\nv 2 1 1\nf 4 5 6\n");
    CHECK(run_pluck({"collide", big, "--self"}).out == "collides\n0\n");
    CHECK(run_pluck({"collide", both, "--self", "--pairs"}).out == "triangle_a,triangle_b\n0,1\n");
}

TEST_CASE_FIXTURE(ProximityFiles,
                  "collide takes a file's doubles, a tolerance, angles and scales") {
    const auto table = folder.write("table.obj", cube_obj(-1, 0.3)),
               block = folder.write("block.obj", cube_obj(0, 0.1));
    const auto collides = [&](const std::string& a, std::vector<std::string> words) {
        words.insert(words.begin(), {"collide", a, block});
        const Outcome outcome = run_pluck(words);
        REQUIRE(outcome.status == 0);
        return outcome.out == "collides\n1\n";
    };
    CHECK(collides(table, {"--pose", "0,0,0.3"}));
    CHECK_FALSE(collides(table, {"--pose", "0,0,0.300000001"}));
    CHECK(collides(table, {"--pose", "0,0,0.300000001", "--tolerance", "1e-8"}));
    CHECK(collides(table, {"--pose", "0,0,0.35,180,0,0"}));
    CHECK_FALSE(collides(table, {"--pose", "0,0,0.35,180,0,0", "--columns", "kuka"}));
    CHECK(
        contains(run_pluck({"collide", table, block, "--pose", "0,0,0,0,0,1.57"}).err, "--angles"));
    const auto in_mm = folder.write("mm.obj", cube_obj(-1000, 700));
    CHECK(collides(in_mm, {"--pose", "0,0,0.7", "--scale", "0.001,1"}));
    CHECK_FALSE(collides(in_mm, {"--pose", "0,0,0.7000000000000001", "--scale", "0.001,1"}));
    CHECK(run_pluck({"collide", table, block, "--poses", "-"}, "x,y,z,spin\n0,0,0,1")
              .refused("\"spin\""));
}

TEST_CASE_FIXTURE(ProximityFiles, "collide --self allows for noise unless the tolerance is 0") {
    const auto noisy = folder.write(
        "noisy.obj", read_bytes(flat) + "v 3.9999999 0 0\nv 4 4 0\nv 0 3.9999999 0\nf 4 5 6\n");
    CHECK(run_pluck({"collide", noisy, "--self"}).out == "collides\n0\n");
    CHECK(run_pluck({"collide", noisy, "--self", "--tolerance", "0"}).out == "collides\n1\n");
}

TEST_CASE_FIXTURE(ProximityFiles,
                  "collide stops at the first of billions of pairs, and streams a pose's many") {
    std::string copies = read_bytes(flat);
    for (int i = 1; i < 60'000; ++i) copies += "f 1 2 3\n";
    const auto pile = folder.write("pile.obj", copies);
    CHECK(run_pluck({"collide", pile, "--self"}).out == "collides\n1\n");
    CHECK(run_in_shell(R"("$0" collide "$1" "$2" --pairs | sed -n '2p;$p')", {pile, spike}).out ==
          "0,0\n59999,0\n");
}

TEST_CASE_FIXTURE(ProximityFiles, "signs come with a warning where there is no inside") {
    CHECK(contains(run_pluck({"closest", flat, "--points", "-", "--signed"}, "1,1,1").err,
                   "flat.obj: no inside"));
    CHECK(contains(run_pluck({"collide", big, flat, "--solid"}).err, "flat.obj: no inside"));
    CHECK(run_pluck({"closest", big, "--points", "-", "--inside"}, "1,1,1").err.empty());
    CHECK(run_pluck({"closest", flat, "--points", "-", "--details", "--columns", "_,z,y,x"},
                    "7,3,1,2")
              .out == "distance,x,y,z,triangle,nx,ny,nz,part\n3,2,1,0,0,0,0,1,unnamed\n");
}

TEST_CASE_FIXTURE(ProximityFiles, "closest prints signed distances and inside flags") {
    CHECK(run_pluck({"closest", flat, "--points", "-"}, "1,1,-2\nnan,0,0\n").out ==
          "distance,x,y,z,triangle\n2,1,1,0,0\ninf,nan,nan,nan,-1\n");
    const std::string points = "x,y,z\n6,4,4\n0,2,2\n1,2,2\n";
    const auto rows = nlohmann::json::parse(
        run_pluck({"closest", big, "--points", "-", "--signed", "--json"}, points).out);
    CHECK(rows.at(0).at("distance") == 2);
    CHECK(rows.at(1).at("distance") == 0);
    CHECK(rows.at(2).at("distance") == -1);
    CHECK(run_pluck({"closest", big, "--points", "-", "--inside"}, "6,4,4\n1,2,2\n").out ==
          "inside\n0\n1\n");
}

TEST_CASE_FIXTURE(ProximityFiles, "closest keeps the order of a table that spans many batches") {
    std::string points, expected = "distance,x,y,z,triangle\n";
    for (int i = 1; i <= 40000; ++i) {
        points += "1,1," + std::to_string(i) + '\n';
        expected += std::to_string(i) + ",1,1,0,0\n";
    }
    CHECK((run_pluck({"closest", flat, "--points", "-"}, points).out == expected));
}

TEST_CASE_FIXTURE(ProximityFiles, "pictures mark the gap or the contact, and nothing else") {
    const auto red_pixels = [&](const char* command, const char* pose) {
        const auto picture = folder / "picture.png";
        const Outcome outcome = run_pluck(
            {command, big, small, "--pose", pose, "--picture", picture, "--size", "160x120"});
        REQUIRE(outcome.status == 0);
        return count_red_pixels(picture);
    };
    CHECK(red_pixels("distance", "5,0,0") > 3);
    CHECK(red_pixels("collide", "2.5,0,0") > 50);
    CHECK(red_pixels("collide", "5,0,0") == 0);
}

TEST_CASE_FIXTURE(ProximityFiles, "proximity commands refuse bad poses and contradictions") {
    CHECK(run_pluck({"distance", big, small, "--pose", "1,2"}).refused("not 2 numbers"));
    CHECK(run_pluck({"distance", big, small, "--pose", "0,0,0,0,0,0,0"}).refused("not rigid"));
    CHECK(run_pluck({"collide", big, small, "--pose", "0,0,0,0,0,1,90"}).refused("not rigid"));
    const auto table = folder.write("path.csv", "x,y,z\n1,2,3\n1,nan,3\n");
    CHECK(run_pluck({"distance", big, small, "--poses", table}).refused("path.csv:3"));
    CHECK(
        run_pluck({"collide", big, small, "--poses", table, "--pose", "0,0,0"}).refused("either"));
    CHECK(run_pluck({"collide", big}).refused("--self"));
    CHECK(run_pluck({"collide", big, small, "--self"}).refused("one mesh"));
    CHECK(run_pluck({"distance", big, small, "--picture", folder / "gap.txt"}).refused("gap.txt"));
    CHECK(run_pluck({"closest", big, "--points", folder / "none.csv"}).refused("none.csv"));
}

}  // namespace pluck::test
