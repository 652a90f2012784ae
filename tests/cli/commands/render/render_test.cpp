#include <algorithm>

#include <pluck/output/compare.hpp>
#include <pluck/output/image_file.hpp>
#include <pluck/output/tone_map.hpp>

#include "cli/commands/render/small_render.hpp"

namespace pluck::test {

TEST_CASE("render reports on standard error, and as JSON on standard output") {
    const ScratchFolder folder;
    const Outcome plain = run_pluck(small_render({"-o", folder / "a.png"}));
    CHECK(plain.out.empty());
    for (const char* part : {"70x36, 3 spp", "load", "build", "render", "Mrays/s"}) {
        CHECK(contains(plain.err, part));
    }
    const Outcome json = run_pluck(small_render({"-o", folder / "a.png", "--json", "--quiet"}));
    CHECK(json.err.empty());
    CHECK(json_integer(json, "rays") > 70 * 36 * 3);
}

TEST_CASE("render does not replace the scene's own texture") {
    const ScratchFolder folder;
    const std::string texture = folder / "model.png";
    REQUIRE(run_pluck(small_render({"-o", texture})).status == 0);
    const std::string bytes = read_bytes(texture);
    folder.write("model.mtl", "newmtl skin\nmap_Kd MODEL.png\n");
    const std::string model = folder.write(
        "model.obj",
        "mtllib model.mtl\nusemtl skin\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n");
    CHECK(run_pluck({"render", model, "--size", "8", "-o", texture}).refused("is an input"));
    CHECK(read_bytes(texture) == bytes);
}

TEST_CASE("render refuses bad requests before it starts") {
    const ScratchFolder folder;
    const std::string file = folder / "a.png";
    const auto refuses = [&](const Words& options, std::string_view cause) {
        // Were it to start, this would not end.
        return run_pluck(small_render(Words{"-o", file, "--spp", "16M"} + options)).refused(cause);
    };
    CHECK(refuses({"--size", "40000x40000"}, "the limit is"));
    CHECK(refuses({"-o", folder / "no/a.png"}, "folder does not exist"));
    CHECK(refuses({"-o", folder / "a.gif"}, "must end in .png"));
    CHECK(refuses({"--albedo", file}, "two outputs"));
    CHECK(refuses({"--checkpoint", file}, "two outputs"));
    CHECK(refuses({"--crop", "60,0,20,20"}, "crop"));
    CHECK(refuses({"--env", "1,1"}, "expected R,G,B"));
    CHECK(refuses({"--env", folder / "sky.hdr"}, "sky.hdr: No such file"));
    CHECK(refuses({"--shard", "2/2"}, "counts from 0"));
    CHECK(refuses({"--shard", "0/2"}, ".shard"));
    CHECK(refuses({"-o", folder / "0.shard"}, "--shard I/N"));
    CHECK(refuses({"--time-limit", "2 days"}, "such as 90s"));
    CHECK(refuses({"--time-limit", "0"}, "more than 0"));
    CHECK(run_pluck({"render", folder / "none.obj", "-o", file}).refused("none.obj"));
    CHECK(run_pluck({"render", "cornel", "-o", file}).refused("not a built-in scene (cornell, "));
    CHECK(std::filesystem::is_empty(folder.path()));
}

TEST_CASE("a full disk is an error, and the older picture stays") {
    const ScratchFolder folder;
    const std::string file = folder.write("a.pfm", "older");
    const Outcome outcome = run_in_shell(R"(ulimit -f 4; "$0" "$@")", small_render({"-o", file}));
    CHECK(outcome.status == 3);
    CHECK(contains(outcome.err, "cannot write " + file));
    CHECK(read_bytes(file) == "older");
}

TEST_CASE("options that would do nothing are pointed out") {
    const ScratchFolder folder;
    const auto with = [&](const Words& options) {
        return run_pluck(small_render(options + Words{"-o", folder / "a.png"}));
    };
    CHECK(with({"--checkpoint-interval", "1m"}).refused("needs --checkpoint FILE"));
    CHECK(with({"--heat-scale", "50"}).refused("needs --heat-map FILE"));
    CHECK(with({"--time-limit", "1:30:00"}).refused("a time such as 90s"));
    CHECK(contains(with({"--leaf-size", "2"}).err, "round-robin only"));
    CHECK(!contains(with({"--leaf-size", "2", "--builder", "round-robin"}).err, "warning"));
}

TEST_CASE("the picture options reach the files") {
    const ScratchFolder folder;
    const auto picture = [&](const std::string& name, const Words& options) {
        REQUIRE(run_pluck(small_render(options + Words{"-o", folder / name})).status == 0);
        return read_image(folder / name);
    };
    const Image whole = picture("whole.exr", {});
    CHECK(picture("crop.exr", {"--crop", "30,10,5,4"}).rgb(4, 3) == whole.rgb(34, 13));

    const Image toned = picture("toned.png", {"--exposure", "-1", "--tone-map", "aces"});
    CHECK(compare_images(toned, tone_map(whole, {-1, ToneCurve::aces})).max_error < 0.005);

    const Image jpeg = picture("toned.jpg", {"--exposure", "-1", "--tone-map", "aces"});
    CHECK(compare_images(jpeg, toned).rmse < 0.01);
    CHECK(
        run_pluck(small_render({"--transparent", "-o", folder / "x.jpg"})).refused("transparency"));
    CHECK(run_pluck(small_render({"--env", folder / "whole.exr:R", "-o", folder / "whole.exr"}))
              .refused("is an input"));

    // The box is square, so the sides of a wide picture look past it.
    CHECK(picture("sky.pfm", {"--env", "1,2,4", "--env-scale", "2"}).rgb(0, 0) == Rgb{2, 4, 8});
    const Image cut_out =
        picture("cut.png", {"--transparent", "--normal", folder / "n.exr", "--depth",
                            folder / "d.png", "--heat-map", folder / "h.png"});
    CHECK(cut_out.alpha(0, 0) == 0);
    CHECK(cut_out.alpha(35, 18) == 1);
    CHECK(std::ranges::min(read_image(folder / "n.exr").values()) < -0.9f);
    CHECK(std::ranges::max(read_image(folder / "d.png").values()) == 1);
    CHECK(read_image(folder / "h.png").width() == 70);
}

TEST_CASE("completion and the manual know the commands") {
    const auto offers = [](const Words& typed) {
        return run_pluck(Words{"completion", "bash", "--", "pluck"} + typed).out;
    };
    CHECK(contains(offers({""}), "render\n"));
    CHECK(contains(offers({"render", "--s"}), "--spp\n"));
    CHECK(contains(offers({"render", ""}), "cornell\n"));
    CHECK(offers({"render", "--builder", ""}) == "round-robin\nsah\nsbvh\n");
    CHECK(offers({"render", "-o", "a"}) == ":files\n");
    CHECK(contains(run_pluck({"manual"}).out, R"(\-\-time\-limit TIME)"));
}

}  // namespace pluck::test
