// Which pictures are denoised, and sampling to a level of noise.
#include <nlohmann/json.hpp>

#include "cli/commands/render/small_render.hpp"

namespace pluck::test {
namespace {

Outcome run_without_oidn(const Words& arguments) {
    return Process(Words{"env", "PLUCK_OIDN=", pluck_program()} + arguments).wait();
}

}  // namespace

TEST_CASE("only a PNG with no option for its quality is denoised unasked") {
    const ScratchFolder folder;
    const auto denoises = [&](const std::string& name, const Words& options) {
        const Words render{"render", "cornell", "--size", "8", "--json", "-o", folder / name};
        const Outcome outcome = run_without_oidn(render + options);
        REQUIRE_MESSAGE(outcome.status == 0, outcome.err);
        const bool is_said = contains(outcome.err, "denoised (builtin)");
        CHECK(is_said == contains(outcome.out, R"("denoiser": "builtin")"));
        return is_said;
    };
    CHECK(denoises("default.png", {}));
    CHECK(denoises("a.PNG", {"--max-bounces", "1", "--transparent"}));
    CHECK(!denoises("plain.png", {"--no-denoise"}));
    CHECK(!denoises("seeded.png", {"--seed", "0"}));
    CHECK(denoises("asked.png", {"--seed", "0", "--denoise"}));
    CHECK(read_bytes(folder / "default.png") == read_bytes(folder / "asked.png"));
    CHECK(read_bytes(folder / "plain.png") == read_bytes(folder / "seeded.png"));
    CHECK(read_bytes(folder / "plain.png") != read_bytes(folder / "default.png"));
    for (const Words& quality :
         {Words{"--spp", "2"}, Words{"--time-limit", "1e-9"}, Words{"--noise", "1"},
          Words{"--integrator", "path"}, Words{"--checkpoint", folder / "c"}}) {
        CHECK(!denoises("a.png", quality));
    }
    CHECK(!denoises("a.exr", {}));
    CHECK(!denoises("a.jpg", {}));
    CHECK(denoises("a.exr", {"--denoiser", "auto"}));
    CHECK(run_without_oidn(small_render({"--denoiser", "oidn", "-o", folder / "none.png"}))
              .refused("cannot load Open Image Denoise"));
}

TEST_CASE("the set-up and denoising are timed apart from the BVH and the samples") {
    const ScratchFolder folder;
    const auto summary = nlohmann::json::parse(
        run_pluck(small_render({"--denoiser", "builtin", "--json", "-o", folder / "a.pfm"})).out);
    CHECK(summary["setup_seconds"].get<double>() > 0);
    CHECK(summary["setup_seconds"].get<double>() < summary["build_seconds"].get<double>());
    CHECK(summary["denoise_seconds"].get<double>() > 0);
}

TEST_CASE("merge denoises as a single process does") {
    const ScratchFolder folder;
    const Words builtin{"--denoiser", "builtin"};
    const std::string denoised = plain_picture(builtin), plain = plain_picture();
    const auto merged = [&](const Words& to_render, const Words& to_merge, bool warns = false) {
        Words merge{"merge", "-o", folder / "a.pfm"};
        for (const std::string index : {"0", "1"}) {
            merge.push_back(folder / (index + ".shard"));
            run_pluck(small_render(to_render + Words{"--shard", index + "/2", "-o", merge.back()}));
        }
        const Outcome outcome = run_pluck(merge + to_merge);
        REQUIRE_MESSAGE(outcome.status == 0, outcome.err);
        CHECK(contains(outcome.err, "without guides or variance") == warns);
        return read_bytes(folder / "a.pfm");
    };
    CHECK(merged({"--guides"}, {}) == plain);
    CHECK(merged({"--guides"}, builtin) == denoised);
    CHECK(merged(builtin, {}) == denoised);
    CHECK(merged(builtin, {"--no-denoise"}) == plain);
    CHECK(merged({}, builtin, true) != plain);
}

TEST_CASE("a checkpoint resumes with or without denoising, whichever it began with") {
    const ScratchFolder folder;
    const Words builtin{"--denoiser", "builtin"};
    const Words resume{"--checkpoint", folder / "c", "-o", folder / "a.pfm", "--json"};
    run_pluck(small_render(resume + builtin + Words{"--spp", "1"}));
    CHECK(json_integer(run_pluck(small_render(resume + Words{"--spp", "2"})), "resumed_spp") == 1);
    CHECK(json_integer(run_pluck(small_render(resume + builtin)), "resumed_spp") == 2);
    CHECK(read_bytes(folder / "a.pfm") == plain_picture(builtin));

    folder.write("c", read_bytes(source_folder() / "tests/cli/commands/render/version-1.ckpt"));
    const Words render = Words{"render", source_folder() / "tests/scenes/samples/scene-1.json",
                               "--size", "12x8",
                               "--spp",  "4"} +
                         resume;
    CHECK(run_pluck(render + Words{"--noise", "0.1"}).refused("without the variance"));
    const Outcome outcome = run_pluck(render + builtin);
    CHECK(json_integer(outcome, "resumed_spp") == 2);
    CHECK(contains(outcome.err, "without guides or variance"));
    CHECK(contains(outcome.err, "denoised"));
}

TEST_CASE("--noise gives one picture, whole, resumed or in shards") {
    const ScratchFolder folder;
    const Words noise{"--spp", "999", "--noise", "0.05", "--json"};
    const Outcome whole = run_pluck(small_render(noise + Words{"-o", folder / "whole.pfm"}));
    CHECK(json_integer(whole, "spp") < json_integer(whole, "max_spp"));
    CHECK(!contains(whole.err, "warning"));

    const Words resume{"--checkpoint", folder / "c", "-o", folder / "resumed.pfm"};
    CHECK(contains(run_pluck(small_render(noise + resume + Words{"--spp", "17"})).err,
                   "above --noise 0.05"));
    run_pluck(small_render(noise + resume));
    CHECK(read_bytes(folder / "resumed.pfm") == read_bytes(folder / "whole.pfm"));

    const Words first{"--shard", "0/2", "-o", folder / "0.shard"},
        second{"--shard", "1/2", "-o", folder / "1.shard"};
    const Words merge{"merge", first.back(), second.back(), "-o", folder / "merged.pfm"};
    run_pluck(small_render(noise + first));
    run_pluck(small_render(noise + second + Words{"--noise", "0.5"}));
    CHECK(run_pluck(merge).refused("it has noise 0.5, not 0.05"));
    run_pluck(small_render(noise + second));
    CHECK(!contains(run_pluck(merge).err, "unfinished"));
    CHECK(read_bytes(folder / "merged.pfm") == read_bytes(folder / "whole.pfm"));
}

}  // namespace pluck::test
