// versus-embree: times Pluck beside Embree on one mesh.
#include <pluck/error.hpp>
#include <pluck/renderer/renderer.hpp>

#include "embree/closest_points.hpp"
#include "embree/ray_sets.hpp"
#include "embree/report.hpp"
#include "frame/scene_source.hpp"
#include "frame/shared_options.hpp"
#include "parser/run_program.hpp"

namespace pluck::bench {
namespace {

struct Inputs {
    std::vector<Ray> camera;
    RaySets paths;
};

using Workload = Outcome (*)(Arena&, const Inputs&);

cli::Choices<Workload> all_workloads() {
    return {
        {"primary", [](Arena& a, const Inputs& in) { return time_primary(a, in.camera); }},
        {"diffuse", [](Arena& a, const Inputs& in) { return time_diffuse(a, in.paths.diffuse); }},
        {"shadow", [](Arena& a, const Inputs& in) { return time_shadow(a, in.paths.shadow); }},
        {"single", [](Arena& a, const Inputs& in) { return time_single(a, in.paths.diffuse); }},
        {"build", [](Arena& a, const Inputs&) { return time_build(a); }},
        {"closest_point", [](Arena& a, const Inputs&) { return time_closest_points(a); }},
    };
}

struct Arguments {
    std::string mesh;
    cli::BuiltInArgs built_in;
    RenderOptions view;
    cli::Size size{1024, 1024};
    std::vector<Workload> workloads;
    int repeats = 5;
    bool json = false;
};

// The geometry alone, seen as `pluck render` would see it.
Renderer prepare(const Arguments& args, Mesh& mesh) {
    const Scene source = cli::open_scene(args.mesh, args.built_in);
    mesh = flatten(source);
    Scene scene;
    scene.add({mesh});
    scene.camera = source.camera;
    RenderOptions view = args.view;
    view.width = args.size.width;
    view.height = args.size.height;
    return Renderer(std::move(scene), view);
}

// Embree is not watertight, so a few rays through edges and corners may differ.
void check_agreement(const std::string& workload, const Outcome& outcome) {
    if (outcome.disagreements > outcome.items / 1000) {
        throw Error("Pluck and Embree disagree on more than 0.1% of the " + workload + " workload");
    }
}

cli::ExitStatus compare(const Arguments& args) {
    Mesh mesh;
    const Renderer renderer = prepare(args, mesh);
    const RayTreeOptions& options = args.view.tree;
    Arena arena{options, renderer.tree(), EmbreeScene(mesh, options), args.repeats};
    Inputs inputs{renderer.camera_rays(), {}};
    inputs.paths = follow_paths(mesh, arena.tree, inputs.camera, Vec3f(renderer.camera().up));

    EmbreeReport report{args.mesh,
                        cli::word_for(cli::builder_choices(), options.builder),
                        cli::word_for(cli::traversal_choices(), options.traversal),
                        mesh.triangles().size(),
                        arena.tree.stats().bytes,
                        arena.embree.bytes(),
                        this_machine()};
    for (const auto& [name, workload] : all_workloads()) {
        if (!args.workloads.empty() && std::ranges::count(args.workloads, workload) == 0) continue;
        report.workloads.push_back({name, workload(arena, inputs)});
    }
    args.json ? print_as_json(report) : print_table(report);
    for (const auto& [name, outcome] : report.workloads) check_agreement(name, outcome);
    return cli::ExitStatus::success;
}

cli::Command versus_embree() {
    cli::Command command("versus-embree", "Time Pluck beside Embree on the same rays");
    command.description =
        "A speed-up is Embree's median time over Pluck's. Each workload runs on one thread and "
        "on all. The camera is the one that 'pluck render' would choose.";
    auto& args = command.state<Arguments>();
    command.argument("MESH", args.mesh, "A mesh file or a built-in scene");
    command.choice("--workload", args.workloads, all_workloads(), "What to time (default all)");
    command.option("--repeats", "N", args.repeats, "Interleaved runs of each (default 5)")
        .range(1, 1000);
    command.option("--size", "WxH", args.size, "The camera's pixels (default 1024x1024)");
    cli::add_camera_options(command, args.view.camera);
    cli::add_built_in_options(command, args.built_in);
    cli::add_tree_options(command, args.view.tree);
    cli::add_json_option(command, args.json);
    cli::add_runtime_options(command);
    command.example("versus-embree pipes --builder sbvh", "Against Embree's high-quality build");
    command.run = [&args] { return compare(args); };
    return command;
}

}  // namespace
}  // namespace pluck::bench

int main(int argc, char** argv) {
    return pluck::cli::run_program(pluck::bench::versus_embree(), argc, argv);
}
