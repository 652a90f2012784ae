// pluck raycast: where rays meet a mesh.
#include <pluck/accel/world_rays.hpp>
#include <pluck/error.hpp>

#include "commands/commands.hpp"
#include "commands/queries/open_mesh.hpp"
#include "commands/queries/query_inputs.hpp"
#include "commands/queries/result_rows.hpp"
#include "framework/scene_source.hpp"
#include "framework/shared_options.hpp"

namespace pluck::cli {
namespace {

struct RaycastArgs {
    std::filesystem::path mesh, rays;
    TableOptions table;
    double scale = 1;
    SceneParameters parameters;
    RayTreeOptions tree;
    bool all = false, details = false, json = false;
};

std::vector<std::string_view> raycast_columns(const RaycastArgs& args) {
    constexpr std::string_view all[] = {"ray", "hit", "t",  "triangle", "u",  "v",   "x",
                                        "y",   "z",   "nx", "ny",       "nz", "part"};
    return {std::begin(all) + (args.all ? 0 : 1), std::end(all) - (args.details ? 0 : 7)};
}

void print_hit(RowText& text, const WorldHit& hit, const Mesh& mesh, const PartNames* parts) {
    const bool found = static_cast<bool>(hit);
    text.flag(found).number(hit.t).triangle(hit.triangle).number(hit.u).number(hit.v);
    if (!parts) return;
    text.point(found ? hit_point(mesh, hit) : Vec3d{}, found);
    text.point(found ? mesh.normal(hit.triangle) : Vec3d{}, found);
    text.name(parts->of(hit.triangle));
}

ExitStatus run_raycast(const RaycastArgs& args) {
    if (args.mesh == "-" && args.rays == "-") {
        throw InputError("standard input cannot hold both the mesh and the rays");
    }
    RayTable table(args.rays, args.table);
    PartNames names;
    PartNames* const parts = args.details ? &names : nullptr;
    const Mesh mesh = open_mesh(args.mesh, args.parameters, parts).scaled(args.scale);
    const RayTree tree(mesh, args.tree);

    ResultRows rows(raycast_columns(args), args.json);
    std::vector<WorldRay> rays;
    for (std::uint64_t first = 0; !(rays = table.read(args.all ? 2048 : 16384)).empty();
         first += rays.size()) {
        if (args.all) {
            const Crossings crossings = find_crossings(tree, rays);
            rows.add_each(rays.size(), [&](RowText& text, std::size_t i) {
                for (const WorldHit& hit : crossings.of(i))
                    print_hit(text.count(first + i), hit, mesh, parts);
            });
        } else {
            std::vector<WorldHit> hits(rays.size());
            cast_rays(tree, rays, hits);
            rows.add_each(rays.size(), [&](RowText& text, std::size_t i) {
                print_hit(text, hits[i], mesh, parts);
            });
        }
        rows.flush();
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
        .option("--rays", "CSV", args.rays,
                "A table of ox,oy,oz,dx,dy,dz, perhaps with tmin and tmax, or of start and end "
                "points; or - for standard input")
        .required();
    add_columns_option(command, args.table, "_,ox,oy,oz,dx,dy,dz,tmax or x0,y0,z0,x1,y1,z1");
    add_scale_option(command, args.scale);
    add_parameter_option(command, args.parameters);
    command.flag("--all", args.all,
                 "A row for every crossing, nearest first, after the ray's number from 0. A shared "
                 "edge or corner counts once, and a miss has no row");
    command.flag("--details", args.details,
                 "Add x,y,z,nx,ny,nz,part: the point, the normal on the triangle's front, and the "
                 "part's name");
    add_json_option(command, args.json);
    add_tree_options(command, args.tree);
    add_runtime_options(command);

    command.example("pluck raycast terrain.ply --rays beams.csv > hits.csv",
                    "Trace a table of rays");
    command.example("echo 0,5,0,0,-1,0 | pluck raycast part.stl --rays -", "Probe straight down");
    command.example("pluck raycast part.stl --rays probes.csv --all --details",
                    "Find where rays enter and leave a part");
    command.run = [&args] { return run_raycast(args); };
    return command;
}

}  // namespace pluck::cli
