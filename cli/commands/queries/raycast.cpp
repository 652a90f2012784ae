// pluck raycast: where rays first meet a mesh.
#include <pluck/accel/world_rays.hpp>
#include <pluck/error.hpp>
#include <pluck/internal/number_table.hpp>
#include <pluck/scenes/load.hpp>

#include "commands/commands.hpp"
#include "commands/queries/result_rows.hpp"
#include "framework/shared_options.hpp"

namespace pluck::cli {
namespace {

struct RaycastArgs {
    std::filesystem::path mesh, rays;
    RayTreeOptions tree;
    bool json = false;
};

bool read_rays(NumberTableReader& table, std::vector<WorldRay>& rays) {
    rays.clear();
    for (auto row = table.read(16384); !row.empty(); row = row.subspan(6)) {
        rays.push_back({{row[0], row[1], row[2]}, {row[3], row[4], row[5]}});
    }
    return !rays.empty();
}

ExitStatus run_raycast(const RaycastArgs& args) {
    if (args.mesh == "-" && args.rays == "-") {
        throw InputError("standard input cannot hold both the mesh and the rays");
    }
    NumberTableReader table(args.rays, {{"ox"}, {"oy"}, {"oz"}, {"dx"}, {"dy"}, {"dz"}});
    const RayTree tree(load_mesh(args.mesh), args.tree);

    ResultRows rows({"hit", "t", "triangle", "u", "v"}, args.json);
    std::vector<WorldHit> hits;
    for (std::vector<WorldRay> rays; read_rays(table, rays); rows.flush()) {
        hits.resize(rays.size());
        cast_rays(tree, rays, hits);
        for (const WorldHit& hit : hits) {
            rows.flag(static_cast<bool>(hit)).number(hit.t).triangle(hit.triangle);
            rows.number(hit.u).number(hit.v);
        }
    }
    rows.finish();
    return ExitStatus::success;
}

}  // namespace

Command raycast_command() {
    Command command("raycast", "Find where each of many rays first meets a mesh");
    command.description =
        "Prints hit,t,triangle,u,v for each ray. The point hit is origin + t * direction, and "
        "(1-u-v) a + u b + v c of the triangle's corners. Triangles are counted from 0 and are hit "
        "from either side, edges included. A miss is 0,inf,-1,0,0.\n"
        "The table is streamed, so it may be of any length.";
    auto& args = command.state<RaycastArgs>();
    command.argument("MESH", args.mesh, "A mesh or scene file");
    command
        .option("--rays", "CSV", args.rays, "A table of ox,oy,oz,dx,dy,dz, or - for standard input")
        .required();
    add_json_option(command, args.json);
    add_tree_options(command, args.tree);
    add_runtime_options(command);

    command.example("pluck raycast terrain.ply --rays beams.csv > hits.csv",
                    "Trace a table of rays");
    command.example("echo 0,5,0,0,-1,0 | pluck raycast part.stl --rays -", "Probe straight down");
    command.run = [&args] { return run_raycast(args); };
    return command;
}

}  // namespace pluck::cli
