// pluck closest: where points lie in relation to a mesh.
#include <cmath>

#include <pluck/accel/closest_point.hpp>
#include <pluck/error.hpp>
#include <pluck/internal/number_table.hpp>
#include <pluck/scenes/load.hpp>

#include "commands/commands.hpp"
#include "commands/queries/result_rows.hpp"
#include "framework/shared_options.hpp"

namespace pluck::cli {
namespace {

struct ClosestArgs {
    std::filesystem::path mesh, points;
    ClosestPointRequest request;
    bool inside = false, json = false;
};

bool read_points(NumberTableReader& table, std::vector<Vec3d>& points) {
    const std::span<const double> numbers = table.read(16384);
    points.resize(numbers.size() / 3);
    for (std::size_t i = 0; i < points.size(); ++i) {
        points[i] = {numbers[3 * i], numbers[3 * i + 1], numbers[3 * i + 2]};
    }
    return !points.empty();
}

void print_closest(NumberTableReader& table, const ProximityTree& tree, const ClosestArgs& args) {
    ResultRows rows({"distance", "x", "y", "z", "triangle"}, args.json);
    std::vector<ClosestPoint> results;
    for (std::vector<Vec3d> points; read_points(table, points);) {
        results.resize(points.size());
        closest_points(tree, points, results, args.request);
        rows.add_each(results.size(), [&](RowText& text, std::size_t i) {
            const auto& [distance, point, triangle] = results[i];
            text.number(distance).point(point, triangle != no_triangle).triangle(triangle);
        });
        rows.flush();
    }
    rows.finish();
}

void print_inside(NumberTableReader& table, const ProximityTree& tree, bool json) {
    ResultRows rows({"inside"}, json);
    std::vector<std::uint8_t> flags;
    for (std::vector<Vec3d> points; read_points(table, points);) {
        flags.resize(points.size());
        inside(tree, points, flags);
        for (const std::uint8_t flag : flags) rows.flag(flag != 0);
        rows.flush();
    }
    rows.finish();
}

ExitStatus run_closest(const ClosestArgs& args) {
    if (args.inside && (args.request.signed_distance || std::isfinite(args.request.max_distance))) {
        throw InputError("--inside prints no distance, so it takes no --signed or --max-distance");
    }
    if (args.mesh == "-" && args.points == "-") {
        throw InputError("standard input cannot hold both the mesh and the points");
    }
    NumberTableReader table(args.points, {{"x"}, {"y"}, {"z"}});
    const ProximityTree tree(load_mesh(args.mesh));
    args.inside ? print_inside(table, tree, args.json) : print_closest(table, tree, args);
    return ExitStatus::success;
}

}  // namespace

Command closest_command() {
    Command command("closest", "Find the closest point of a mesh to each of many points");
    command.description =
        "Prints distance,x,y,z,triangle for each point, with triangles counted from 0. The "
        "table is streamed, so it may be of any length.\n"
        "A point is inside if the surface winds around it more than half a turn, so small holes do "
        "no harm.";
    auto& args = command.state<ClosestArgs>();
    command.argument("MESH", args.mesh, "The surface");
    command.option("--points", "CSV", args.points, "A table of x,y,z, or - for standard input")
        .required();
    command.flag("--signed", args.request.signed_distance, "Make distances negative inside");
    command.flag("--inside", args.inside, "Print only 'inside', 0 or 1");
    command
        .option("--max-distance", "D", args.request.max_distance,
                "Print inf for points that are D or more from the surface")
        .range(0, 1e30);
    add_json_option(command, args.json);
    add_runtime_options(command);

    command.example("pluck closest part.stl --points scan.csv --signed > deviation.csv",
                    "Compare a scan with its model");
    command.run = [&args] { return run_closest(args); };
    return command;
}

}  // namespace pluck::cli
