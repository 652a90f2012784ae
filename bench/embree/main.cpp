// versus-embree: times Pluck beside Embree on one mesh.
#include <pluck/error.hpp>
#include <pluck/renderer/renderer.hpp>

#include "embree/closest_points.hpp"
#include "embree/ray_sets.hpp"
#include "embree/report.hpp"
#include "framework/run_program.hpp"
#include "framework/scene_source.hpp"
#include "framework/shared_options.hpp"

namespace pluck::bench {
namespace {

struct Inputs {
    std::vector<Ray> camera;
    RaySets paths;
};

using Workload = Outcome (*)(Fixture&, const Inputs&);

cli::Choices<Workload> all_workloads() {
    return {
        {"primary", [](Fixture& a, const Inputs& in) { return time_primary(a, in.camera); }},
        {"diffuse", [](Fixture& a, const Inputs& in) { return time_diffuse(a, in.paths.diffuse); }},
        {"shadow", [](Fixture& a, const Inputs& in) { return time_shadow(a, in.paths.shadow); }},
        {"single", [](Fixture& a, const Inputs& in) { return time_single(a, in.paths.diffuse); }},
        {"build", [](Fixture& a, const Inputs&) { return time_build(a); }},
        {"closest_point", [](Fixture& a, const Inputs&) { return time_closest_points(a); }},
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
    Fixture fixture{options, renderer.tree(), EmbreeScene(mesh, options), args.repeats};
    Inputs inputs{renderer.camera_rays(), {}};
    inputs.paths = follow_paths(mesh, fixture.tree, inputs.camera, Vec3f(renderer.camera().up));

    EmbreeReport report{args.mesh,
                        cli::word_for(cli::builder_choices(), options.builder),
                        cli::word_for(cli::traversal_choices(), options.traversal),
                        mesh.triangles().size(),
                        fixture.tree.stats().bytes,
                        fixture.embree.bytes(),
                        this_machine()};
    for (const auto& [name, workload] : all_workloads()) {
        if (!args.workloads.empty() && std::ranges::count(args.workloads, workload) == 0) continue;
        report.workloads.push_back({name, workload(fixture, inputs)});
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
