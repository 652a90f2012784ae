#include "proximity/program.hpp"

#include <fmt/format.h>

#include <optional>

#include <pluck/accel/runtime.hpp>
#include <pluck/error.hpp>
#include <pluck/scenes/load.hpp>

#include "bench/measure/machine.hpp"
#include "framework/json.hpp"
#include "framework/run_program.hpp"
#include "framework/shared_options.hpp"
#include "proximity/body_workloads.hpp"
#include "proximity/mesh_workloads.hpp"
#include "proximity/two_threads.hpp"

namespace pluck::bench {
namespace {

struct Args {
    std::filesystem::path mesh;
    const scenes::NamedScenario* scenario = nullptr;
    std::vector<const Workload*> workloads;
    Inputs inputs{.seconds = 4,
                  .preset = std::string(proximity_presets().front().name),
                  .crowd_size = 10'000};
    bool json = false;
};

void print_as_json(const Peer& peer, const Report& report, const Inputs& inputs) {
    const Machine machine = this_machine();
    cli::Json json{{"preset", inputs.preset},
                   {"cpu", machine.cpu},
                   {"compiler", machine.compiler},
                   {"isa", machine.isa},
                   {peer.key + "_version", peer.version}};
    for (const auto& [key, figure] : report.figures) {
        json[key] = std::visit([](auto value) { return cli::Json(value); }, figure);
    }
    for (const Comparison& comparison : report.comparisons) {
        json["speedup"][comparison.workload] = comparison.speedup();
        cli::Json& entry = json["workloads"][comparison.workload];
        entry = {{"items", comparison.items},
                 {"pluck_seconds", comparison.pluck_seconds},
                 {peer.key + "_seconds", comparison.peer_seconds},
                 {"disagreements", comparison.disagreements},
                 {"settings", comparison.settings}};
        for (const auto& [settings, seconds] : comparison.trials)
            entry["trial_seconds_each"][settings] = seconds;
    }
    cli::print_json(json);
}

void print_as_table(const Peer& peer, const Report& report, const Inputs& inputs) {
    cli::print(fmt::format(
        "Preset {}, {} {}. Times are in microseconds each, on one thread.\n{}\n\n"
        "workload             items       Pluck{:>12}  speed-up  differ  {}'s best\n",
        inputs.preset, peer.name, peer.version, this_machine().summary(), peer.name, peer.name));
    for (const Comparison& comparison : report.comparisons) {
        const double unit = 1e6 / static_cast<double>(comparison.items);
        cli::print(fmt::format(
            "{:<19}{:>7}{:>12.2f}{:>12.2f}{:>10.2f}{:>8}  {}\n", comparison.workload,
            comparison.items, comparison.pluck_seconds * unit, comparison.peer_seconds * unit,
            comparison.speedup(), comparison.disagreements, comparison.settings));
    }
    cli::print("\n");
    for (const auto& [key, figure] : report.figures) {
        const double value = std::visit([](auto any) { return static_cast<double>(any); }, figure);
        const int decimals = std::holds_alternative<double>(figure) ? 3 : 0;
        cli::print(fmt::format("{:<26}{:>12.{}f}\n", key, value, decimals));
    }
}

cli::ExitStatus run_workloads(const Peer& peer, const std::vector<Workload>& all, Args& args) {
    Inputs& inputs = args.inputs;
    if (args.scenario && !args.mesh.empty())
        throw InputError("give a mesh or --scenario, not both");
    if (args.scenario) inputs.scenario = args.scenario->make(inputs.frames.value_or(100));
    if (!args.mesh.empty())
        inputs.scenario = against_itself(load_mesh(args.mesh), inputs.frames.value_or(1000));
    if (args.workloads.empty()) {
        for (const Workload& workload : all) {
            if (workload.needs_scenario == inputs.scenario.has_value())
                args.workloads.push_back(&workload);
        }
    }
    Report report;
    for (const Workload* workload : args.workloads) {
        if (workload->needs_scenario && !inputs.scenario) {
            throw InputError("the workload " + workload->name + " needs a mesh or --scenario");
        }
        std::optional<ThreadLimit> limit;
        if (workload->one_thread) limit.emplace(1);
        workload->run(inputs, report);
    }
    (args.json ? print_as_json : print_as_table)(peer, report, inputs);

    cli::ExitStatus status = cli::ExitStatus::success;
    for (const Comparison& comparison : report.comparisons) {
        if (comparison.disagreements == 0) continue;
        cli::report_error(fmt::format("Pluck and {} differ on {} of the {} items of {}", peer.name,
                                      comparison.disagreements, comparison.items,
                                      comparison.workload));
        status = cli::ExitStatus::different;
    }
    return status;
}

}  // namespace

std::vector<Workload> shared_workloads(const Peer& peer) {
    std::vector<Workload> workloads = mesh_workloads(peer);
    workloads.push_back(two_threads_workload());
    for (Workload& workload : body_workloads(peer)) workloads.push_back(std::move(workload));
    return workloads;
}

int run_versus(const Peer& peer, const std::vector<Workload>& workloads, int argc, char** argv) {
    const std::string name = "versus-" + peer.key;
    cli::Command command(name, "Time collision and distance queries beside " + peer.name + "'s");
    command.description =
        "A mesh is centred, scaled to a longest side of 2, and meets itself at seeded poses. With "
        "neither a mesh nor --scenario, the workloads that make their own scenes run.\n"
        "Both libraries run on one thread, in turn, and the peer with the fastest of its settings. "
        "The exit status is 1 if their answers differ.";
    auto& args = command.state<Args>();
    Inputs& inputs = args.inputs;
    command.argument("MESH", args.mesh, "Any mesh that pluck reads").required(false);
    cli::Choices<const scenes::NamedScenario*> scenarios;
    for (const auto& entry : scenes::named_scenarios) scenarios.emplace_back(entry.name, &entry);
    command.choice("--scenario", args.scenario, scenarios, "Generated meshes and motion instead");
    cli::Choices<const Workload*> names;
    for (const Workload& workload : workloads) names.emplace_back(workload.name, &workload);
    command.choice("--workload", args.workloads, names, "Only these, separated by commas");
    command.option("--arm", "FOLDER", inputs.arm_folder,
                   "The UR5's collision meshes (default tubes)");
    command.option("--crowd", "N", inputs.crowd_size, "How many bodies drift (default 10000)")
        .range(2, 1e6);
    command
        .option("--frames", "N", inputs.frames,
                "How many poses (default 1000 of a mesh, 100 of a scenario, 10000 of the arm)")
        .range(1, 1e6);
    command
        .option("--seconds", "S", inputs.seconds,
                "Use fewer poses where a comparison would take longer (default 4)")
        .range(0.01, 3600);
    command.option("--preset", "NAME", inputs.preset, "Pluck's tree (default wide)");
    cli::Choices<std::string> volumes;
    for (const PeerVolume& volume : peer.volumes) volumes.emplace_back(volume.name, volume.name);
    command.choice("--volume", inputs.volumes, volumes,
                   "Try only these of the peer's volume types");
    cli::add_json_option(command, args.json);
    cli::add_runtime_options(command);
    command.example(name + " bunny.ply --json", "Compare on a mesh");
    command.example(name + " --workload arm --arm ur5/collision", "Compare on a robot in its cell");
    command.run = [&] { return run_workloads(peer, workloads, args); };
    return cli::run_program(command, argc, argv);
}

}  // namespace pluck::bench
