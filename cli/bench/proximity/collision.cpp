// pluck bench collision
#include "bench/proximity/query_bench.hpp"

namespace pluck::cli {
namespace {

struct CollisionBenchArgs {
    QueryBenchArgs common;
    bool first_contact = false;
};

std::uint64_t digest_of(std::span<const TrianglePair> pairs) {
    constexpr std::uint64_t odd = 0x9e3779b97f4a7c15;
    std::uint64_t digest = 0;
    for (const auto [a, b] : pairs) digest = digest * odd + (std::uint64_t{a} << 32 | b);
    return digest;
}

ExitStatus bench_collision(const CollisionBenchArgs& args) {
    const bool all_pairs = !args.first_contact;
    const auto query = [all_pairs](const bench::TreePair& trees, const scenes::FramePoses& poses,
                                   TriangleTest test) {
        const CollisionResult result =
            collide(trees.a, poses.a, trees.b, poses.b, {all_pairs, {.triangle_test = test}});
        // Which contact comes first is up to the preset.
        return bench::FrameAnswer{static_cast<double>(result.pairs.size()),
                                  all_pairs ? digest_of(result.pairs) : 0, result.cost};
    };
    const bench::Column answer{"pairs", "Pairs", 2};
    return run_query_bench({.name = "collision",
                            .query = query,
                            .answer = answer,
                            .settings = {{"first_contact", args.first_contact}}},
                           args.common);
}

}  // namespace

Command bench_collision_command() {
    Command command("collision", "Time the search for triangles that touch");
    command.description =
        "Two meshes move, and each preset finds all touching pairs in every frame, on one thread. "
        "Counts of tests are means per query. Every answer is compared with the first preset's.";
    auto& args = command.state<CollisionBenchArgs>();
    command.flag("--first-contact", args.first_contact, "Stop each query at the first pair");
    add_query_bench_options(command, args.common);
    command.example("pluck bench collision --scenario spheres-1 --preset larsson --chart scb.svg",
                    "Chart slab cut balls against spheres and oriented boxes");
    command.example("pluck bench collision arm.stl table.stl --poses path.csv",
                    "Find the best preset for a motion of your own");
    command.run = [&args] { return bench_collision(args); };
    return command;
}

}  // namespace pluck::cli
