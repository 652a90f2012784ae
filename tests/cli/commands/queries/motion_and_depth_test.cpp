#include <doctest/doctest.h>

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include <pluck/output/image_file.hpp>

#include "support/program.hpp"

namespace pluck::test {
namespace {

struct CrateAndWall {
    ScratchFolder folder;
    std::string crate = folder.write(
        "crate.obj",
        "o crate\nv 0 0 0\nv 1 0 0\nv 0 1 0\nv 1 1 0\nv 0 0 1\nv 1 0 1\nv 0 1 1\nv 1 1 1\n"
        "f 1 3 4 2\nf 5 6 8 7\nf 1 2 6 5\nf 3 7 8 4\nf 1 5 7 3\nf 2 4 8 6\n");
    std::string wall = folder.write("wall.obj", "o wall\nv 5 -9 -9\nv 5 9 -9\nv 5 0 9\nf 1 2 3\n");

    nlohmann::json rows(std::vector<std::string> words, const std::string& poses) const {
        words.insert(words.begin(), {"collide", "--json", "--poses", "-"});
        return nlohmann::json::parse(run_pluck(words, poses).out);
    }
};

doctest::Approx very_nearly(double value) {
    return doctest::Approx(value).epsilon(1e-9);
}

}  // namespace

TEST_CASE_FIXTURE(CrateAndWall, "collide --continuous prints a row for each step") {
    const std::string path = "x,y,z\n0,0,0\n2,0,0\n10,0,0\n4.5,0,0\n0,0,0\n";
    const nlohmann::json steps = rows({wall, crate, "--continuous"}, path);
    REQUIRE(steps.size() == 4);
    CHECK(steps[0] == nlohmann::json{{"collides", false}, {"time", 1}});
    CHECK(steps[1]["time"].get<double>() == very_nearly(0.25));
    CHECK(steps[2]["time"].get<double>() == very_nearly(5 / 5.5));
    CHECK(steps[3] == nlohmann::json{{"collides", true}, {"time", 0}});

    const std::string picture = folder.write("contact.png", "");
    const nlohmann::json near = rows({wall, crate, "--continuous", "--tolerance", "1", "--details",
                                      "--picture", picture, "--size", "32x24"},
                                     path)[1];
    CHECK(near["time"].get<double>() == very_nearly(0.125));
    CHECK(near["x"].get<double>() == very_nearly(5));
    CHECK(near["nx"].get<double>() == very_nearly(-1));
    CHECK(near["part_a"] == "wall");
    CHECK(near["part_b"] == "crate");
    CHECK(read_image(picture).width() == 32);

    const std::string within = "x,y,z\n1,1,1\n2,1,1\n";
    CHECK(rows({crate, crate, "--scale", "9,1", "--continuous"}, within)[0]["time"] == 1);
    const nlohmann::json inside =
        rows({crate, crate, "--scale", "9,1", "--continuous", "--solid", "--details"}, within)[0];
    CHECK((inside["time"] == 0 && inside["x"] == 1 && inside["nx"].is_null()));
    CHECK((inside["anx"].is_null() && inside["bnx"].is_number() && inside["part_a"] == "crate"));
}

TEST_CASE_FIXTURE(CrateAndWall, "collide --continuous loses no step of a long table") {
    std::string path = "x,y,z\n";
    for (int i = 0; i < 5000; ++i) path += i == 2048 ? "4.5,0,0\n" : "0,0,0\n";
    const nlohmann::json steps = rows({wall, crate, "--continuous"}, path);
    REQUIRE(steps.size() == 4999);
    CHECK(steps[2046]["collides"] == false);
    CHECK(steps[2047]["time"].get<double>() == very_nearly(4 / 4.5));
    CHECK(steps[2048]["time"] == 0);
}

TEST_CASE_FIXTURE(CrateAndWall, "collide --continuous says what it cannot tell") {
    const std::vector<std::string> words{"collide", wall, crate, "--continuous", "--poses", "-"};
    const Outcome turn = run_pluck(words, "x,y,z,qw,qx,qy,qz\n0,0,0,1,0,0,0\n0,0,0,0,0,0,1\n");
    CHECK(turn.out == "collides,time\n0,1\n");
    CHECK(contains(turn.err, "step 0 (from 0) is half a turn"));
    CHECK(contains(run_pluck(words, "x,y,z\n0,0,0\n").err, "two poses"));
    CHECK(run_pluck({"collide", wall, crate, "--continuous"}).refused("needs --poses"));
    CHECK(run_pluck({"collide", wall, crate, "--continuous", "--pairs"}).refused("--pairs"));
}

TEST_CASE_FIXTURE(CrateAndWall, "collide --contact prints the move that frees B") {
    CHECK(run_pluck({"collide", crate, crate, "--contact", "--pose", "2,0,0"}).out ==
          "collides,depth,nx,ny,nz,x,y,z\n0,0,nan,nan,nan,nan,nan,nan\n");
    const nlohmann::json contact =
        rows({crate, crate, "--contact", "--details"}, "x,y,z\n0.1,-0.75,0.2\n")[0];
    CHECK(contact["depth"].get<double>() == very_nearly(0.25));
    CHECK(contact["ny"] == -1);
    CHECK(contact["y"].get<double>() == very_nearly(0.125));
    CHECK(contact["part_a"] == "crate");
    const nlohmann::json nested =
        rows({crate, crate, "--scale", "9,1", "--contact"}, "x,y,z\n4,4,1\n")[0];
    CHECK(nested["depth"].get<double>() == very_nearly(2));

    const Outcome surface = run_pluck({"collide", wall, crate, "--contact", "--pose", "4.9,0,0"});
    CHECK(contains(surface.out, "\n1,0.1000000"));
    CHECK(contains(surface.err, "wall.obj: no inside"));
    CHECK(run_pluck({"collide", wall, crate, "--contact", "--tolerance", "1"})
              .refused("--tolerance"));
    CHECK(run_pluck({"collide", wall, "--self", "--contact"}).refused("--self"));
}

}  // namespace pluck::test
