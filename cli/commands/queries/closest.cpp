// pluck closest: where points lie in relation to a mesh.
#include <cmath>

#include <fmt/format.h>

#include <pluck/accel/closest_point.hpp>
#include <pluck/error.hpp>

#include "commands/commands.hpp"
#include "commands/queries/open_mesh.hpp"
#include "commands/queries/query_inputs.hpp"
#include "commands/queries/result_rows.hpp"
#include "framework/console.hpp"
#include "framework/scene_source.hpp"
#include "framework/shared_options.hpp"

namespace pluck::cli {
namespace {

struct ClosestArgs {
    std::filesystem::path mesh, points;
    ClosestPointRequest request;
    TableOptions table;
    double scale = 1;
    SceneParameters parameters;
    bool inside = false, details = false, json = false;
};

constexpr std::size_t points_per_batch = 16384;

/// Returns how many signs are in doubt, as does `print_inside`.
std::uint64_t print_closest(PointTable& table, const ProximityTree& tree, const PartNames& parts,
                            const ClosestArgs& args) {
    constexpr std::string_view columns[] = {"distance", "x",  "y",  "z",   "triangle",
                                            "nx",       "ny", "nz", "part"};
    ResultRows rows({std::begin(columns), std::end(columns) - (args.details ? 0 : 4)}, args.json);
    std::vector<ClosestPoint> results;
    std::uint64_t in_doubt = 0;
    for (std::vector<Vec3d> points; !(points = table.read(points_per_batch)).empty();) {
        results.resize(points.size());
        in_doubt += closest_points(tree, points, results, args.request);
        rows.add_each(results.size(), [&](RowText& text, std::size_t i) {
            const auto& [distance, point, triangle] = results[i];
            const bool found = triangle != no_triangle;
            text.number(distance).point(point, found).triangle(triangle);
            if (!args.details) return;
            text.point(found ? tree.mesh().normal(triangle) : Vec3d{}, found)
                .name(parts.of(triangle));
        });
        rows.flush();
    }
    rows.finish();
    return in_doubt;
}

std::uint64_t print_inside(PointTable& table, const ProximityTree& tree, bool json) {
    ResultRows rows({"inside"}, json);
    std::vector<std::uint8_t> flags;
    std::uint64_t in_doubt = 0;
    for (std::vector<Vec3d> points; !(points = table.read(points_per_batch)).empty();) {
        flags.resize(points.size());
        in_doubt += inside(tree, points, flags);
        for (const std::uint8_t flag : flags) rows.flag(flag != 0);
        rows.flush();
    }
    rows.finish();
    return in_doubt;
}

ExitStatus run_closest(const ClosestArgs& args) {
    if (args.inside && (args.request.signed_distance || std::isfinite(args.request.max_distance) ||
                        args.details)) {
        throw InputError(
            "--inside prints no distance, so it takes no --signed, --max-distance or --details");
    }
    if (args.mesh == "-" && args.points == "-") {
        throw InputError("standard input cannot hold both the mesh and the points");
    }
    PointTable table(args.points, args.table);
    PartNames parts;
    const ProximityTree tree(
        open_mesh(args.mesh, args.parameters, args.details ? &parts : nullptr).scaled(args.scale));
    const bool warned = (args.inside || args.request.signed_distance) &&
                        warn_if_no_inside(tree, args.mesh, "which side a point is on means little");
    const std::uint64_t in_doubt = args.inside ? print_inside(table, tree, args.json)
                                               : print_closest(table, tree, parts, args);
    if (in_doubt > 0 && !warned) {
        warn(
            fmt::format("{}: the surface is not closed, and for {} of the points, near its holes, "
                        "inside or outside is a close call",
                        args.mesh.string(), in_doubt));
    }
    return ExitStatus::success;
}

}  // namespace

Command closest_command() {
    Command command("closest", "Find the closest point of a mesh to each of many points");
    command.description =
        "Prints distance,x,y,z,triangle for each point, with triangles counted from 0. The "
        "table is streamed, so it may be of any length.\n"
        "A point is inside if the surface winds around it more than half a turn, so small holes do "
        "no harm, and triangles may face either way. A warning says where no inside can be made "
        "out.";
    auto& args = command.state<ClosestArgs>();
    command.argument("MESH", args.mesh, "The surface");
    command.option("--points", "CSV", args.points, "A table of x,y,z, or - for standard input")
        .required();
    add_columns_option(command, args.table, "_,x,y,z");
    add_scale_option(command, args.scale);
    add_parameter_option(command, args.parameters);
    command.flag("--signed", args.request.signed_distance, "Make distances negative inside");
    command.flag("--inside", args.inside, "Print only 'inside', 0 or 1");
    command
        .option("--max-distance", "D", args.request.max_distance,
                "Print inf for points that are D or more from the surface")
        .range(0, 1e30);
    command.flag("--details", args.details,
                 "Add nx,ny,nz,part: the normal on the triangle's front, and the part's name");
    add_json_option(command, args.json);
    add_runtime_options(command);

    command.example("pluck closest part.stl --points scan.csv --signed > deviation.csv",
                    "Compare a scan with its model");
    command.run = [&args] { return run_closest(args); };
    return command;
}

}  // namespace pluck::cli
