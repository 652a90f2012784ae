// pluck bench distance
#include "bench/proximity/query_bench.hpp"

namespace pluck::cli {
namespace {

bench::FrameAnswer distance_in_frame(const bench::TreePair& trees, const scenes::FramePoses& poses,
                                     TriangleTest test) {
    const DistanceResult result =
        distance(trees.a, poses.a, trees.b, poses.b, {.options = {.triangle_test = test}});
    return {.value = result.distance, .cost = result.cost};
}

}  // namespace

Command bench_distance_command() {
    Command command("distance", "Time the search for the least distance");
    command.description =
        "Two meshes move, and each preset finds their exact distance in every frame, on one thread "
        "and with no hint from the frame before. Counts of tests are means per query. Every answer "
        "is compared with the first preset's.";
    auto& args = command.state<QueryBenchArgs>();
    add_query_bench_options(command, args);
    command.example("pluck bench distance --scenario assembly --preset ytterlid",
                    "Compare the split and leaf rules");
    command.example(
        "pluck bench distance horse.ply --preset rss-sa-chain --triangle-test scalar,simd4",
        "See what SIMD gains on a tumbling model");
    command.run = [&args] {
        return run_query_bench({.name = "distance",
                                .query = distance_in_frame,
                                .answer = {"distance", "Distance", 6},
                                .tolerance = 1e-9},
                               args);
    };
    return command;
}

}  // namespace pluck::cli
