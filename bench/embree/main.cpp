// versus-embree: times Pluck beside Embree on one mesh.
#include <pluck/renderer/renderer.hpp>

#include "embree/agreement.hpp"
#include "embree/closest_points.hpp"
#include "embree/ray_sets.hpp"
#include "embree/report.hpp"
#include "framework/run_program.hpp"
#include "framework/scene_source.hpp"
#include "framework/shared_options.hpp"

namespace pluck::bench {
namespace {

struct Inputs {
    RaySet camera;
    Vec3f up;
    PathRays paths;
};

// Every ray of the paths through a variation of the mesh.
Outcome time_variation(const Fixture& plain, const Variation& variation,
                       std::span<const Ray> camera, Vec3f up) {
    const Mesh& mesh = plain.embree.mesh();
    const Fixture varied{plain.options, variation.build_tree(mesh, plain.options),
                         EmbreeScene(mesh, plain.options, variation), plain.repeats};
    const PathRays paths = follow_paths(mesh, variation, varied.tree, camera, up);
    return time_rays(varied, paths.all(), Calls::batches);
}

Outcome time_instances(Fixture& plain, const Inputs& in) {
    const Variation cloud = cloud_of_copies(plain.embree.mesh());
    const float just_outside = 0.6f * cloud.size(plain.embree.mesh());
    return time_variation(plain, cloud, aimed_at_zero(in.camera.rays, just_outside), in.up);
}

Outcome time_cut_outs(Fixture& plain, const Inputs& in) {
    return time_variation(plain, {.cut_outs = true}, in.camera.rays, in.up);
}

Outcome time_camera(Fixture& fixture, const Inputs& in) {
    return time_rays(fixture, {&in.camera, 1}, Calls::batches);
}

template <std::vector<RaySet> PathRays::* kind, Calls calls>
Outcome time_bounces(Fixture& fixture, const Inputs& in) {
    return time_rays(fixture, in.paths.*kind, calls);
}

template <PointCalls calls>
Outcome time_points(Fixture& fixture, const Inputs& /*in*/) {
    return time_closest_points(fixture, calls);
}

using Workload = Outcome (*)(Fixture&, const Inputs&);

cli::Choices<Workload> all_workloads() {
    return {
        {"primary", time_camera},
        {"diffuse", time_bounces<&PathRays::diffuse, Calls::batches>},
        {"shadow", time_bounces<&PathRays::shadow, Calls::batches>},
        {"single", time_bounces<&PathRays::diffuse, Calls::one_ray_each>},
        {"single_shadow", time_bounces<&PathRays::shadow, Calls::one_ray_each>},
        {"instances", time_instances},
        {"cut_outs", time_cut_outs},
        {"build", [](Fixture& a, const Inputs&) { return time_build(a); }},
        {"closest_point", time_points<PointCalls::batch>},
        {"single_point", time_points<PointCalls::one_point_each>},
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

cli::ExitStatus compare(const Arguments& args) {
    Mesh mesh;
    const Renderer renderer = prepare(args, mesh);
    const RayTreeOptions& options = args.view.tree;
    Fixture fixture{options, renderer.tree(), EmbreeScene(mesh, options), args.repeats};
    Inputs inputs{{.name = "camera", .coherent = true, .rays = renderer.camera_rays()},
                  Vec3f(renderer.camera().up)};
    inputs.paths = follow_paths(mesh, {}, fixture.tree, inputs.camera.rays, inputs.up);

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
        "on all. The camera is the one that 'pluck render' would choose. The exit status is "
        "not zero if the answers differ by more than rounding explains.";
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
