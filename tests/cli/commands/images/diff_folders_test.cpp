#include <doctest/doctest.h>
#include <sys/stat.h>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <limits>
#include <map>
#include <nlohmann/json.hpp>
#include <thread>

#include <pluck/output/image_file.hpp>

#include "support/program.hpp"

namespace pluck::test {
namespace {

namespace fs = std::filesystem;
using Statuses = std::map<std::string, std::string>;

struct TwoFolders {
    ScratchFolder root;
    fs::path fresh = root / "new", old = root / "old";

    static void put(const fs::path& file, float value, int width = 8) {
        Image image(width, 8);
        std::ranges::fill(image.values(), value);
        create_directories(file.parent_path());
        write_image(file, image);
    }

    void put_both(const std::string& name, float value, float reference) const {
        put(fresh / name, value);
        put(old / name, reference);
    }

    void put_every_kind() const {
        put_both("same.png", 0.5f, 0.5f);
        put_both("a/b/NEAR.EXR", 0.501f, 0.5f);
        put_both("far.pfm", 0.9f, 0.5f);
        put(fresh / "c/extra.png", 1);
        put(old / "missing.png", 1);
        put(fresh / "wide.png", 1, 9);
        put(old / "wide.png", 1);
        root.write("new/broken.png", "not a picture");
        put(old / "broken.png", 1);
        root.write("new/notes.txt", "");
        root.write("new/._same.png", "");
    }

    Outcome diff(std::vector<std::string> options = {}) const {
        options.insert(options.begin(), {"diff", fresh, old});
        return run_pluck(options);
    }

    Statuses statuses(std::vector<std::string> options = {}) const {
        options.emplace_back("--json");
        const auto json = nlohmann::json::parse(diff(options).out);
        Statuses found;
        for (const auto& row : json["images"]) found[row["name"]] = row["status"];
        return found;
    }
};

}  // namespace

TEST_CASE_FIXTURE(TwoFolders, "diff gives each image of two folders a row") {
    put_every_kind();
    CHECK(statuses({"--tolerance", "0.01"}) == Statuses{{"same.png", "identical"},
                                                        {"a/b/NEAR.EXR", "within"},
                                                        {"far.pfm", "different"},
                                                        {"c/extra.png", "extra"},
                                                        {"missing.png", "missing"},
                                                        {"wide.png", "resized"},
                                                        {"broken.png", "unreadable"}});
    const Outcome table = diff({"--report", root / "a.html", "--junit", root / "a.xml"});
    CHECK(table.status == 1);
    CHECK(std::ranges::count(table.out, '\n') == 8);
    CHECK(contains(table.out, "9x8 and 8x8"));
    CHECK(contains(read_bytes(root / "a.xml"), R"(tests="7" failures="5" errors="1")"));
    const std::string page = read_bytes(root / "a.html");
    CHECK(page.find(">far.pfm<") < page.find(">a/b/NEAR.EXR<"));
    CHECK(page.find(">a/b/NEAR.EXR<") < page.find(">same.png<"));
    CHECK(diff({"--threads", "1", "--report", root / "b.html"}).out == table.out);
    CHECK(read_bytes(root / "b.html") == page);
}

TEST_CASE_FIXTURE(TwoFolders, "diff takes folders as they come") {
    put_both("a.png", 1, 1);
    const Statuses just_one{{"a.png", "identical"}};
    CHECK(diff().status == 0);
    SUBCASE("links that lead back up, or nowhere, and pipes") {
        fs::create_directory_symlink(".", fresh / "here");
        fs::create_directory_symlink("..", old / "up");
        CHECK(statuses() == just_one);
        put(root / "elsewhere/b.png", 1);
        fs::create_directory_symlink("../elsewhere", fresh / "linked");
        fs::create_symlink("loop.png", fresh / "loop.png");
        fs::create_symlink("nowhere", old / "dangling.png");
        REQUIRE(mkfifo((fresh / "pipe.png").c_str(), 0600) == 0);
        CHECK(statuses({"--update"}) == Statuses{{"a.png", "identical"},
                                                 {"linked/b.png", "extra"},
                                                 {"loop.png", "unreadable"},
                                                 {"dangling.png", "unreadable"},
                                                 {"pipe.png", "unreadable"}});
    }
    SUBCASE("one inside the other") {
        fs::rename(old, fresh / "old");
        old = fresh / "old";
        CHECK(statuses() == just_one);
        std::swap(old, fresh);
        CHECK(statuses() == just_one);
    }
    SUBCASE("its own output inside one") {
        put(fresh / "a.png", 0);
        for (int run = 0; run < 2; ++run) {
            CHECK(statuses({"-o", fresh / "maps", "--report", fresh / "r.html"}) ==
                  Statuses{{"a.png", "different"}});
        }
        CHECK(read_image(fresh / "maps/a.png.diff.png").width() == 8);
        CHECK(diff({"--report", old / "a.png"}).refused("is named as an image"));
    }
    SUBCASE("a report among the maps, and a map that cannot be written") {
        put_both("b.png", 0, 1);
        put_both("c.png", 0, 1);
        CHECK(diff({"-o", root / "out", "--report", root / "out/r.html"}).status == 1);
        fs::create_directories(root / "blocked/b.png.diff.png");
        const Outcome outcome = diff({"-o", root / "blocked"});
        CHECK(outcome.status == 1);
        CHECK(contains(outcome.err, "b.png.diff.png"));
        CHECK(exists(root / "blocked/c.png.diff.png"));
    }
    SUBCASE("names that are not plain text") {
        put(fresh / "<script>&\"'\n\x1b\xff.png", 1);
        const Outcome outcome = diff({"--report", root / "r.html", "--junit", root / "r.xml"});
        CHECK(contains(outcome.out, R"(<script>&"'\x0a\x1b\xff.png)"));
        for (const char* file : {"r.html", "r.xml"}) {
            CHECK(contains(read_bytes(root / file),
                           R"(&#60;script&#62;&#38;&#34;&#39;\x0a\x1b\xff.png)"));
        }
        CHECK(statuses().contains("<script>&\"'\n\x1b\xEF\xBF\xBD.png"));
    }
    SUBCASE("but not a file, nor nothing") {
        CHECK(run_pluck({"diff", fresh, old / "a.png"}).refused("two folders or two images"));
        CHECK(run_pluck({"diff", fresh, root / "typo"}).refused("--update makes it"));
        fs::remove(fresh / "a.png");
        CHECK(diff().status == 1);
        fs::remove(old / "a.png");
        CHECK(diff().refused("there are no images"));
    }
}

TEST_CASE_FIXTURE(TwoFolders, "diff --update") {
    SUBCASE("replaces and adds, and loses nothing") {
        put_every_kind();
        put_both("nan.exr", std::numeric_limits<float>::quiet_NaN(), 1);
        CHECK(diff({"--update", "--tolerance", "0.01", "--report", root / "r.html"}).status == 1);
        CHECK(contains(read_bytes(root / "r.html"), "9x8 and 8x8"));
        for (const char* name : {"far.pfm", "c/extra.png", "wide.png"}) {
            CHECK(read_bytes(old / name) == read_bytes(fresh / name));
        }
        for (const char* name : {"broken.png", "missing.png", "nan.exr"}) {
            CHECK(read_image(old / name).at(0, 0) == 1);
        }
        CHECK(read_image(old / "a/b/NEAR.EXR").at(0, 0) == 0.5f);
    }
    SUBCASE("makes the folder") {
        put(fresh / "a/b.png", 1);
        const Outcome outcome = diff({"--update", "--json"});
        CHECK(outcome.status == 0);
        CHECK(nlohmann::json::parse(outcome.out)["images"][0]["updated"] == true);
        CHECK(diff().status == 0);
    }
    SUBCASE("leaves a reference that another name still needs") {
        put_both("a.png", 1, 1);
        put(fresh / "b.png", 0);
        fs::create_symlink("a.png", old / "b.png");
        CHECK(diff({"--update"}).status == 1);
        CHECK(read_image(old / "a.png").at(0, 0) == 1);
        put(fresh / "a.png", 0);
        CHECK(diff({"--update"}).status == 0);
        CHECK(diff().status == 0);
    }
    SUBCASE("takes two files") {
        put(fresh / "a.png", 1);
        const Outcome outcome =
            run_pluck({"diff", fresh / "a.png", old / "a.png", "--update", "--json"});
        CHECK(outcome.status == 0);
        CHECK(nlohmann::json::parse(outcome.out)["updated"] == true);
        CHECK(diff().status == 0);
        CHECK(run_pluck({"diff", fresh / "a.png", old / "a.exr", "--update"}).refused("extension"));
    }
}

TEST_CASE_FIXTURE(TwoFolders, "diff reports on two files too") {
    put_every_kind();
    const auto run = [&](const char* name) {
        return run_pluck({"diff", fresh / name, old / name, "--report", root / "r.html", "--junit",
                          root / "r.xml"});
    };
    CHECK(run("far.pfm").out == run_pluck({"diff", fresh / "far.pfm", old / "far.pfm"}).out);
    CHECK(contains(read_bytes(root / "r.html"), "class=\"errors\""));
    CHECK(run("wide.png").refused("differ in size"));
    CHECK(contains(read_bytes(root / "r.xml"), "type=\"resized\""));
    CHECK(run_pluck({"diff", fresh / "far.pfm", old / "far.pfm", "--report", old / "same.png"})
              .refused("is named as an image"));
}

TEST_CASE_FIXTURE(TwoFolders, "an interrupted diff leaves the old report") {
    put(root / "a.pfm", 1, 4096);
    for (const fs::path& side : {fresh, old}) {
        create_directories(side);
        for (int i = 0; i < 500; ++i)
            fs::create_symlink("../a.pfm", side / (std::to_string(i) + ".pfm"));
    }
    const fs::path report = root.write("out/r.html", "old"), junit = root / "out/r.xml";
    Process process({pluck_program(), "diff", fresh, old, "--report", report, "--junit", junit});
    // The report is begun once the JUnit file is whole.
    for (int i = 0; i < 60'000 && !exists(junit); ++i)
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
    process.send(SIGINT);
    CHECK(process.wait().status == 130);
    CHECK(read_bytes(report) == "old");
    CHECK(std::distance(fs::directory_iterator(root / "out"), {}) == 2);
}

TEST_CASE_FIXTURE(TwoFolders, "diff --ignore-noise passes other seeds, and finds 2% of a wall") {
    const auto render = [&](const fs::path& file, int seed, const std::string& wall) {
        const fs::path scene = root.write("scene.json", R"({"version": 1,
            "camera": {"eye": [0, 1, 4], "look_at": [0, 0.8, 0]}, "environment": {"color": 1},
            "objects": [{"mesh": "square", "scale": 9}, {"mesh": "sphere", "scale": 0.4, "translate": [0.8, 0.4, 0.5]},
              {"mesh": "cube", "scale": [0.8, 1, 0.1], "translate": [-0.8, 1, 0],
               "material": {"base_color": [0.2, )" + wall + ", 0.2]}}]}");
        create_directories(file.parent_path());
        REQUIRE(run_pluck({"render", scene, "--size", "64", "--spp", "32", "--seed",
                           std::to_string(seed), "-o", file})
                    .status == 0);
    };
    for (const std::string kind : {".exr", ".png"}) {
        render(old / ("a" + kind), 1, "0.5");
        fs::copy(old / ("a" + kind), old / ("b" + kind));
        render(fresh / ("a" + kind), 2, "0.5");
        render(fresh / ("b" + kind), 3, "0.51");
    }
    CHECK(statuses({"--ignore-noise"}) == Statuses{{"a.exr", "within"},
                                                   {"a.png", "within"},
                                                   {"b.exr", "different"},
                                                   {"b.png", "different"}});
    const Outcome pair =
        run_pluck({"diff", fresh / "b.exr", old / "b.exr", "--ignore-noise", "--json"});
    const auto change = nlohmann::json::parse(pair.out)["change"];
    CHECK(change["channel"] == "G");
    CHECK(change["region"][0] < 16);
    CHECK(change["smooth"] == false);
}

TEST_CASE_FIXTURE(TwoFolders, "diff --ignore-noise warns of denoised pictures") {
    for (const fs::path& side : {fresh, old}) {
        create_directories(side);
        REQUIRE(run_pluck({"render", "cornell", "--size", "64", "--spp", "8", "--denoiser",
                           "builtin", "--seed", side == old ? "1" : "2", "-o", side / "a.png"})
                    .status == 0);
    }
    const Outcome outcome = diff({"--ignore-noise", "--json", "--report", root / "r.html"});
    CHECK(contains(outcome.err, "a.png: if the images are denoised"));
    CHECK(contains(read_bytes(root / "r.html"), "if the images are denoised"));
    CHECK(nlohmann::json::parse(outcome.out)["images"][0]["change"]["smooth"] == true);
}

}  // namespace pluck::test
