#include <doctest/doctest.h>

#include <nlohmann/json.hpp>
#include <sstream>

#include <pluck/output/image_file.hpp>

#include "cli/commands/render/small_render.hpp"

namespace pluck::test {
namespace {

std::filesystem::path beside_render_tests(const std::string& name) {
    return source_folder() / "tests/cli/commands/render" / name;
}

Words render_wedge(const Words& options) {
    return Words{"render", beside_render_tests("wedge.off"), "--size", "48x36", "--spp", "2"} +
           options;
}

Words words_in(const std::string& line) {
    std::istringstream stream(line);
    Words words;
    for (std::string word; stream >> word;) words.push_back(word);
    return words;
}

nlohmann::json summary_of(const Words& command) {
    const Outcome outcome = run_pluck(command + Words{"--json"});
    REQUIRE(outcome.status == 0);
    return nlohmann::json::parse(outcome.out);
}

TEST_CASE("what was chosen is printed as options that give the same picture") {
    const ScratchFolder folder;
    const auto lens = folder.write("lens.json", R"({"version": 1, "objects": [{"mesh": "cube"}],
        "camera": {"eye": [0, 0, 9], "aperture": 0.5}})");
    for (const Words& command :
         {render_wedge({}), render_wedge({"--ground", "--fov", "50"}),
          render_wedge({"--env", "0.001"}), render_wedge({"--view", "inside"}),
          Words{"render", lens, "--size", "16", "--spp", "2", "--view", "outside"}}) {
        const Outcome first = run_pluck(command + Words{"--json", "-o", folder / "first.png"});
        const std::string chosen = nlohmann::json::parse(first.out)["chosen"];
        CAPTURE(chosen);
        CHECK(contains(chosen, "--eye "));
        CHECK(contains(first.err, "chosen: " + chosen + "\n"));
        const Words pasted = command + words_in(chosen) + Words{"-o", folder / "pasted.png"};
        CHECK(summary_of(pasted)["chosen"] == "");
        CHECK(read_bytes(folder / "pasted.png") == read_bytes(folder / "first.png"));
    }
}

TEST_CASE("a model's PNG is metered unless --exposure is given, and its radiance never is") {
    const ScratchFolder folder;
    const auto corner = [&](const std::string& name, const Words& options) {
        summary_of(render_wedge(Words{"--env", "100", "-o", folder / name} + options));
        return read_image(folder / name).rgb(0, 0).r;
    };
    CHECK(corner("a.png", {}) == doctest::Approx(0.55).epsilon(0.15));
    CHECK(corner("a.png", {"--exposure", "0"}) == 1);
    CHECK(corner("a.pfm", {}) == 100);
    CHECK(corner("a.exr", {"--exposure", "auto"}) == 100);
}

TEST_CASE("a scene of Pluck's own is metered only on request, by render or by merge") {
    const ScratchFolder folder;
    const auto scene = folder.write("dim.json", R"({"version": 1, "objects": [{"mesh": "cube"}],
        "environment": {"color": 0.001}})");
    const Words render{"render", scene, "--size", "16", "--spp", "2"};
    CHECK(summary_of(render + Words{"-o", folder / "a.png"})["exposure"] == 0);
    CHECK(summary_of(render + Words{"--exposure", "auto", "-o", folder / "a.png"})["exposure"] > 7);
    summary_of(render + Words{"--shard", "0/1", "-o", folder / "a.shard"});
    const Words merge{"merge", folder / "a.shard", "-o", folder / "b.png"};
    CHECK(summary_of(merge)["exposure"] == 0);
    summary_of(merge + Words{"--exposure", "auto"});
    CHECK(read_bytes(folder / "b.png") == read_bytes(folder / "a.png"));
    CHECK(run_pluck(merge + Words{"--exposure", "101"}).refused("--exposure"));
}

TEST_CASE("crops, shards and checkpoints have the exposure of the whole") {
    const ScratchFolder folder;
    const Words dim = render_wedge({"--env", "0.001", "--ground"});
    const double exposure = summary_of(dim + Words{"-o", folder / "whole.png"})["exposure"];
    CHECK(exposure > 7);
    CHECK(summary_of(dim + Words{"--crop", "0,0,2,2", "-o", folder / "a.png"})["exposure"] ==
          exposure);
    summary_of(dim + Words{"--shard", "0/2", "-o", folder / "0.shard"});
    summary_of(dim + Words{"--shard", "1/2", "--threads", "1", "-o", folder / "1.shard"});
    summary_of(dim + Words{"--checkpoint", folder / "c", "-o", folder / "a.exr"});
    for (const Words& parts :
         {Words{folder / "1.shard", folder / "0.shard"}, Words{folder / "c"}}) {
        summary_of(Words{"merge", "-o", folder / "merged.png"} + parts);
        CHECK(read_bytes(folder / "merged.png") == read_bytes(folder / "whole.png"));
    }
}

TEST_CASE("a picture that comes out nearly black or white brings a line of advice") {
    const ScratchFolder folder;
    const auto said = [&](const Words& options) {
        return run_pluck(render_wedge(Words{"-q", "-o", folder / "a.png"} + options)).err;
    };
    CHECK(said({}).empty());
    CHECK(said({"--transparent"}).empty());
    CHECK(contains(said({"--lights", "scene"}), "is nearly black; try --lights studio"));
    CHECK(contains(said({"--exposure", "9"}), "is nearly white; try a lower --exposure"));
}

TEST_CASE("a model's checkpoint from release 1.0 resumes only under the same camera and lights") {
    const ScratchFolder folder;
    const auto resume = [&](const std::string& name, const Words& options) {
        const std::string stored = read_bytes(beside_render_tests(name));
        const Outcome outcome =
            run_pluck(render_wedge(Words{"--size", "8x6", "-q", "--json", "--checkpoint",
                                         folder.write("c", stored), "-o", folder / "a.pfm"} +
                                   options));
        if (outcome.status != 0) CHECK(read_bytes(folder / "c") == stored);
        return outcome;
    };
    const Words eye{"--eye", "2,2,5"};
    CHECK(json_integer(resume("version-1-wedge-eye.ckpt", eye), "resumed_spp") == 2);
    CHECK(json_integer(resume("version-1-wedge-env.ckpt", {"--env", "1"}), "resumed_spp") == 2);
    CHECK(resume("version-1-wedge.ckpt", {}).refused("--lights"));
    for (const std::string lights : {"studio", "scene"}) {
        CHECK(resume("version-1-wedge-eye.ckpt", eye + Words{"--lights", lights})
                  .refused("--lights"));
    }
    CHECK(resume("version-1-wedge-eye.ckpt", eye + Words{"--ground"}).refused("--ground"));
}

TEST_CASE("a film from release 1.0, which holds no metered exposure, is metered by its pixels") {
    const ScratchFolder folder;
    const Words merge{"merge", "--exposure", "auto", "-o", folder / "a.png"};
    CHECK(summary_of(merge + Words{beside_render_tests("version-1-wedge-env.ckpt")})["exposure"] ==
          0);
    CHECK(summary_of(merge + Words{beside_render_tests("version-1-wedge-dim.ckpt")})["exposure"] ==
          9);
}

}  // namespace
}  // namespace pluck::test
