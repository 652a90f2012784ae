// versus-fcl: times Pluck's collision and distance queries beside FCL's.
#include <fcl/config.h>
#include <fmt/format.h>

#include <pluck/accel/proximity_tree.hpp>
#include <pluck/error.hpp>
#include <pluck/scenes/load.hpp>

#include "bench/measure/machine.hpp"
#include "fcl/comparisons.hpp"
#include "framework/json.hpp"
#include "framework/run_program.hpp"
#include "framework/shared_options.hpp"

namespace pluck::bench {
namespace {

struct Args {
    std::filesystem::path mesh;
    const scenes::NamedScenario* scenario = nullptr;
    std::optional<int> poses;
    std::string preset{proximity_presets().front().name};
    double seconds = 4;
    bool json = false;
};

void print_as_json(const FclResults& result, const Args& args, std::size_t triangles) {
    const Machine machine = this_machine();
    cli::Json json{{"triangles", triangles},
                   {"preset", args.preset},
                   {"cpu", machine.cpu},
                   {"compiler", machine.compiler},
                   {"isa", machine.isa},
                   {"fcl_version", FCL_VERSION},
                   {"pluck_bytes", result.pluck_bytes},
                   {"fcl_bytes", result.fcl_bytes},
                   {"colliding_share", result.colliding_share},
                   {"two_thread_speedup", nullptr}};
    if (result.two_thread_speedup) json["two_thread_speedup"] = *result.two_thread_speedup;
    for (const Comparison& comparison : result.comparisons) {
        json["speedup"][comparison.workload] = comparison.speedup();
        json["workloads"][comparison.workload] = {{"items", comparison.items},
                                                  {"pluck_seconds", comparison.pluck_seconds},
                                                  {"fcl_seconds", comparison.fcl_seconds},
                                                  {"disagreements", comparison.disagreements}};
    }
    cli::print_json(json);
}

void print_as_table(const FclResults& result, const Args& args, std::size_t triangles) {
    cli::print(fmt::format(
        "{} triangles, preset {}, FCL {}; {:.0f}% of the poses collide\n{}\n"
        "Bytes per triangle: Pluck {}, FCL {}. Times are in microseconds each, on one thread.\n\n"
        "workload       items       Pluck         FCL  speed-up  differ\n",
        triangles, args.preset, FCL_VERSION, 100 * result.colliding_share, this_machine().summary(),
        result.pluck_bytes / triangles, result.fcl_bytes / triangles));
    for (const Comparison& comparison : result.comparisons) {
        const double unit = 1e6 / comparison.items;
        cli::print(fmt::format("{:<13}{:>7}{:>12.2f}{:>12.2f}{:>10.2f}{:>8}\n", comparison.workload,
                               comparison.items, comparison.pluck_seconds * unit,
                               comparison.fcl_seconds * unit, comparison.speedup(),
                               comparison.disagreements));
    }
    if (!result.two_thread_speedup) return;
    cli::print(
        fmt::format("\nTwo threads run Pluck's distance queries {:.2f} times as fast as one.\n",
                    *result.two_thread_speedup));
}

cli::ExitStatus run(const Args& args) {
    if (args.mesh.empty() == (args.scenario == nullptr)) {
        throw InputError("give either a mesh or --scenario");
    }
    const scenes::Scenario scenario =
        args.scenario ? args.scenario->make(args.poses.value_or(100))
                      : against_itself(load_mesh(args.mesh), args.poses.value_or(1000));
    const FclResults result = compare_with_fcl(scenario, args.preset, args.seconds);
    (args.json ? print_as_json : print_as_table)(result, args, scenario.a.triangles().size());
    // FCL's tests are not exact, and it misjudges triangles of no area, so this is not a failure.
    for (const Comparison& comparison : result.comparisons) {
        if (comparison.disagreements == 0) continue;
        cli::warn(fmt::format("Pluck and FCL differ on {} of the {} poses of {}",
                              comparison.disagreements, comparison.items, comparison.workload));
    }
    return cli::ExitStatus::success;
}

cli::Command versus_fcl() {
    cli::Command command("versus-fcl", "Time collision and distance queries beside FCL's");
    command.description =
        "The mesh is centred, scaled to a longest side of 2, and meets itself at seeded poses. "
        "Both libraries run on one thread, in turn, and their answers are compared.";
    auto& args = command.state<Args>();
    command.argument("MESH", args.mesh, "Any mesh that pluck reads").required(false);
    cli::Choices<const scenes::NamedScenario*> scenarios;
    for (const auto& entry : scenes::named_scenarios) scenarios.emplace_back(entry.name, &entry);
    command.choice("--scenario", args.scenario, scenarios, "Generated meshes and motion instead");
    command
        .option("--frames", "N", args.poses, "How many poses (default 1000, or 100 of a scenario)")
        .range(1, 1e6);
    command
        .option("--seconds", "S", args.seconds,
                "Use fewer poses where a workload would take longer (default 4)")
        .range(0.01, 3600);
    command.option("--preset", "NAME", args.preset, "Pluck's tree (default wide)");
    cli::add_json_option(command, args.json);
    cli::add_runtime_options(command);
    command.example("versus-fcl bunny.ply --json", "Compare on a mesh");
    command.run = [&args] { return run(args); };
    return command;
}

}  // namespace
}  // namespace pluck::bench

int main(int argc, char** argv) {
    return pluck::cli::run_program(pluck::bench::versus_fcl(), argc, argv);
}
