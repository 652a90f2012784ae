// However a render is stopped, resumed or divided, the picture is that of one unbroken run.
#include <chrono>
#include <csignal>
#include <thread>

#include "cli/commands/render/small_render.hpp"

namespace pluck::test {
namespace {

/// Starts a render that would never end, and signals it once it has saved a checkpoint.
Outcome signal_endless_render(int signal, const std::string& checkpoint, const Words& options) {
    Process process(Words{pluck_program()} +
                    small_render(Words{"--spp", "16M", "--checkpoint", checkpoint} + options));
    for (int tries = 0; tries < 30'000 && !std::filesystem::exists(checkpoint); ++tries) {
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
    process.send(signal);
    return process.wait();
}

/// Resumes to a little beyond what the checkpoint has, and compares with an unbroken run.
void check_resumes(const std::string& checkpoint, const std::string& picture) {
    const Words resume{"--checkpoint", checkpoint, "-o", picture, "--json"};
    const Outcome probe = run_pluck(small_render(resume + Words{"--spp", "1"}));
    const std::size_t hint = probe.err.rfind("--spp ");
    const int most = probe.status == 0 ? 1 : std::stoi(probe.err.substr(hint + 6));
    const Words spp{"--spp", std::to_string(most + 2)};
    const Outcome outcome = run_pluck(small_render(resume + spp + Words{"--threads", "1"}));
    CHECK(json_integer(outcome, "resumed_spp") > 0);
    CHECK(read_bytes(picture) == plain_picture(spp));
}

}  // namespace

TEST_CASE("a render resumes after kill -9") {
    const ScratchFolder folder;
    CHECK(signal_endless_render(SIGKILL, folder / "c", {"-o", folder / "a.pfm"}).status == 137);
    CHECK(!exists(folder / "a.pfm"));
    check_resumes(folder / "c", folder / "a.pfm");
}

TEST_CASE("Ctrl-C writes the picture so far, and the render resumes") {
    const ScratchFolder folder;
    const Outcome outcome = signal_endless_render(SIGINT, folder / "c", {"-o", folder / "a.pfm"});
    CHECK(outcome.status == 130);
    CHECK(contains(outcome.err, "interrupted"));
    CHECK(exists(folder / "a.pfm"));
    check_resumes(folder / "c", folder / "a.pfm");
}

TEST_CASE("a checkpoint that release 1.0 stored resumes, and one line says what is refined") {
    const ScratchFolder folder;
    const Words render{"render", source_folder() / "tests/scenes/samples/scene-1.json",
                       "--size", "12x8",
                       "--spp",  "4",
                       "--json"};
    const std::string stored =
        folder.write("c", read_bytes(source_folder() / "tests/cli/commands/render/version-1.ckpt"));
    const Outcome resumed =
        run_pluck(render + Words{"--checkpoint", stored, "-o", folder / "resumed.pfm"});
    CHECK(json_integer(resumed, "resumed_spp") == 2);
    CHECK(json_integer(resumed, "spp") == 4);
    CHECK(contains(resumed.err, "sampling or shading has been refined"));

    const Outcome again =
        run_pluck(render + Words{"--checkpoint", stored, "-o", folder / "again.pfm"});
    CHECK(json_integer(again, "resumed_spp") == 4);
    CHECK(!contains(again.err, "refined"));
    CHECK(read_bytes(folder / "again.pfm") == read_bytes(folder / "resumed.pfm"));
}

TEST_CASE("a time limit ends the render, after one sample at least") {
    const ScratchFolder folder;
    const Words limited{"--spp", "16M", "--time-limit", "1e-9", "--json"};
    const Outcome outcome = run_pluck(small_render(limited + Words{"-o", folder / "a.pfm"}));
    CHECK(outcome.status == 0);
    CHECK(json_integer(outcome, "spp") == 1);
    CHECK(read_bytes(folder / "a.pfm") == plain_picture({"--spp", "1"}));

    const Words shard{"--shard", "0/2", "-o", folder / "0.shard"};
    CHECK(run_pluck(small_render(limited + shard)).status == 3);
    CHECK(!exists(folder / "0.shard"));
}

TEST_CASE("another render's checkpoint is refused and left intact") {
    const ScratchFolder folder;
    const auto resume = [&](const Words& options) {
        return run_pluck(
            small_render(Words{"--checkpoint", folder / "c", "-o", folder / "a.png"} + options));
    };
    REQUIRE(resume({}).status == 0);
    const std::string saved = read_bytes(folder / "c");
    CHECK(resume({"--seed", "5"}).refused("it has seed 0, not seed 5"));
    CHECK(resume({"--fov", "20"}).refused("its camera differs"));
    CHECK(resume({"--spp", "2"}).refused("at least --spp 3"));
    CHECK(read_bytes(folder / "c") == saved);

    folder.write("c", "my notes");
    CHECK(resume({}).refused("is not a checkpoint"));
    CHECK(read_bytes(folder / "c") == "my notes");
}

TEST_CASE("merge writes out the checkpoint of an unfinished render") {
    const ScratchFolder folder;
    const Words limited{"--spp", "16M", "--time-limit", "1e-9", "--checkpoint", folder / "c"};
    REQUIRE(run_pluck(small_render(limited + Words{"-o", folder / "a.pfm"})).status == 0);
    const Outcome merged = run_pluck({"merge", folder / "c", "-o", folder / "b.pfm", "--json"});
    CHECK(contains(merged.err, "unfinished, at 1 spp"));
    CHECK(json_integer(merged, "spp") == 1);
    CHECK(read_bytes(folder / "b.pfm") == read_bytes(folder / "a.pfm"));
}

TEST_CASE("merged shards equal the single picture") {
    const ScratchFolder folder;
    const Words look{"--exposure", "1", "--transparent", "--guides"};
    Words merge{"merge", "-o", folder / "merged.png", "--albedo", folder / "merged.exr"};
    for (const std::string index : {"3", "1", "0", "2"}) {
        if (index == "2") CHECK(run_pluck(merge).refused("shard 2 of 4 is missing"));
        merge.push_back(folder / (index + ".shard"));
        REQUIRE(run_pluck(small_render(look + Words{"--shard", index + "/4", "-o", merge.back()}))
                    .status == 0);
    }
    REQUIRE(run_pluck(merge).status == 0);
    run_pluck(small_render(look + Words{"-o", folder / "one.png", "--albedo", folder / "one.exr"}));
    CHECK(read_bytes(folder / "merged.png") == read_bytes(folder / "one.png"));
    CHECK(read_bytes(folder / "merged.exr") == read_bytes(folder / "one.exr"));
}

#ifdef PLUCK_MPIEXEC
TEST_CASE("MPI ranks make the single picture, and report a stray among them") {
    const ScratchFolder folder;
    // Shared memory only. Open MPI itself leaks, which is not under test.
    Words mpirun = Words{"env", "ASAN_OPTIONS=detect_leaks=0", "HWLOC_COMPONENTS=-gl"} +
                   Words{PLUCK_MPIEXEC, "--allow-run-as-root", "--oversubscribe"} +
                   Words{"--mca", "pml", "ob1"} + Words{"--mca", "btl", "self,vader"};
    // Version 4's launcher is kept to the loopback interface. Version 5's refuses to start so.
    if (contains(Process({PLUCK_MPIEXEC, "--version"}).wait().out, ") 4.")) {
        mpirun = mpirun + Words{"--mca", "oob_tcp_if_include", "lo"};
    }
    const Words rank = Words{pluck_program()} + small_render({"--spp", "12", "--threads", "1", "-o",
                                                              folder / "a.pfm", "--json"});

    const Outcome outcome = Process(mpirun + Words{"-n", "3"} + rank).wait();
    REQUIRE_MESSAGE(outcome.status == 0, outcome.err);
    CHECK(json_integer(outcome, "ranks") == 3);
    CHECK(read_bytes(folder / "a.pfm") == plain_picture({"--spp", "12"}));

    const Words adaptive{"--spp", "99", "--noise", "0.07", "--denoiser", "builtin"};
    REQUIRE(Process(mpirun + Words{"-n", "2"} + rank + adaptive).wait().status == 0);
    CHECK(read_bytes(folder / "a.pfm") == plain_picture(adaptive));

    const Words seeded_by_rank{"sh", "-c", R"(exec "$@" --seed "$OMPI_COMM_WORLD_RANK")", "sh"};
    const Outcome stray =
        Process(mpirun + Words{"--mca", "odls_base_sigkill_timeout", "0", "-n", "2"} +
                seeded_by_rank + rank)
            .wait();
    CHECK(stray.status == 2);
    CHECK(contains(stray.err, "MPI rank 1 is from another render"));
}
#endif

}  // namespace pluck::test
