// pluck distance: how far apart two meshes are.
#include <cmath>

#include <pluck/error.hpp>

#include "commands/commands.hpp"
#include "commands/queries/mesh_pair.hpp"
#include "commands/queries/pair_details.hpp"
#include "commands/queries/result_rows.hpp"

namespace pluck::cli {
namespace {

struct DistanceArgs {
    MeshPairArgs pair;
    DistanceRequest request;
    std::optional<double> closer_than;
};

DistanceRequest distance_request(const DistanceArgs& args) {
    DistanceRequest request = args.request;
    request.options = args.pair.options;
    if (args.closer_than) {
        if (std::isfinite(request.max_distance)) {
            throw InputError("choose either --closer-than or --max-distance");
        }
        if (args.pair.details)
            throw InputError("--closer-than finds no nearest pair, so it takes no --details");
        request.max_distance = request.stop_below = *args.closer_than;
    }
    return request;
}

void print_distance(RowText& rows, const DistanceResult& result, const DistanceArgs& args) {
    const bool found = std::isfinite(result.distance);
    if (args.closer_than) {
        rows.flag(found);
    } else {
        rows.number(result.distance).point(result.point_a, found).point(result.point_b, found);
        rows.triangle(result.triangles.a).triangle(result.triangles.b);
    }
    if (args.pair.counters) rows.cost(result.cost);
}

ExitStatus run_distance(const DistanceArgs& args) {
    const DistanceRequest request = distance_request(args);
    const TreePair trees = load_trees(args.pair);
    const std::vector<std::string_view> closer{"closer"},
        full{"distance", "ax", "ay", "az", "bx", "by", "bz", "triangle_a", "triangle_b"};
    ResultRows rows(
        with_details(with_counters(args.closer_than ? closer : full, args.pair), args.pair),
        args.pair.json);

    std::optional<Transform> nearest_pose;
    double least = 0;
    for_each_pose_batch(args.pair, trees, [&](std::span<const Transform> poses, std::uint64_t) {
        const auto results = distance_each(trees.a, {}, trees.b, poses, request);
        rows.add_each(poses.size(), [&](RowText& text, std::size_t i) {
            print_distance(text, results[i], args);
            if (args.pair.details) print_details(text, trees, poses[i], results[i].triangles);
        });
        for (std::size_t i = 0; i < poses.size(); ++i) {
            if (nearest_pose && results[i].distance >= least) continue;
            nearest_pose = poses[i];
            least = results[i].distance;
        }
        rows.flush();
    });
    rows.finish();
    if (!args.pair.picture.file.empty()) {
        write_picture(args.pair.picture, content_at(args.pair, trees, nearest_pose));
    }
    return ExitStatus::success;
}

}  // namespace

Command distance_command() {
    constexpr double huge = 1e30;
    Command command("distance", "Measure the gap between two meshes");
    command.description =
        "Prints distance,ax,ay,az,bx,by,bz,triangle_a,triangle_b for each pose: the least "
        "distance, the points on A and B that are so far apart, in A's frame, and their triangles, "
        "counted from 0. Meshes that touch are 0 apart.";
    auto& args = command.state<DistanceArgs>();
    command.argument("A", args.pair.a, "The mesh that stays in place");
    command.argument("B", args.pair.b, "The mesh that is posed");
    add_pose_options(command, args.pair);

    command.group("Answers");
    command
        .option("--closer-than", "D", args.closer_than,
                "Print only 'closer': whether the distance is less than D")
        .range(0, huge);
    command
        .option("--max-distance", "D", args.request.max_distance,
                "Print inf for meshes that are D or more apart")
        .range(0, huge);
    command
        .option("--relative-error", "SHARE", args.request.relative_error,
                "Accept a distance that is too large by this share, such as 0.01")
        .range(0, huge);
    command
        .option("--absolute-error", "E", args.request.absolute_error,
                "Accept a distance that is too large by E")
        .range(0, huge);
    add_output_and_tree_options(command, args.pair);

    command.example("pluck distance arm.stl table.stl --pose 0,0.5,0 --picture gap.png",
                    "Measure a gap and see where it is");
    command.example(
        "pluck distance cell.stl tool.stl --poses path.csv --smooth --closer-than 0.005",
        "Check the clearance along a path");
    command.run = [&args] { return run_distance(args); };
    return command;
}

}  // namespace pluck::cli
