#include "bench/proximity/workload.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include <pluck/accel/proximity_tree.hpp>
#include <pluck/error.hpp>
#include <pluck/internal/query_tables.hpp>
#include <pluck/scenes/load.hpp>

#include "bench/lists.hpp"
#include "framework/console.hpp"

namespace pluck::cli {
namespace {

using Names = std::vector<std::string_view>;

constexpr int default_frames = 50;

Names default_scenarios() {
    return {"spheres-1", "knots-1", "tumble", "planes", "assembly"};
}

Names starting_with(const Names& names, const Names& prefixes) {
    Names found;
    for (const std::string_view name : names) {
        const auto begins = [name](std::string_view prefix) { return name.starts_with(prefix); };
        if (std::ranges::any_of(prefixes, begins)) found.push_back(name);
    }
    return found;
}

Choices<Names> choices_among(const Names& names) {
    Choices<std::string_view> choices;
    for (const std::string_view name : names) choices.emplace_back(name, name);
    return singly_or_all(choices);
}

Choices<Names> scenario_choices() {
    Names names;
    for (const auto& scenario : scenes::named_scenarios) names.push_back(scenario.name);
    Choices<Names> choices = choices_among(names);
    for (const char* family : {"spheres", "knots"}) {
        choices.emplace_back(family, starting_with(names, {family}));
    }
    return choices;
}

Choices<Names> preset_and_paper_choices() {
    const Names names = all_presets();
    Choices<Names> choices = choices_among(names);
    choices.emplace_back("ytterlid", starting_with(names, {"rss"}));
    choices.emplace_back("larsson", starting_with(names, {"sphere", "obb", "scb"}));
    choices.emplace_back("terdiman", starting_with(names, {"aabb"}));
    return choices;
}

scenes::Scenario scenario_from_files(const WorkloadArgs& args) {
    const Mesh a = load_mesh(args.mesh_a), b = args.mesh_b.empty() ? a : load_mesh(args.mesh_b);
    if (args.poses.empty()) {
        return scenes::tumbling_models(a, b, args.frames.value_or(default_frames));
    }
    scenes::Scenario scenario{a, b};
    PoseTable table(args.poses, {.warn = warn});
    for (const Transform& pose : table.read_all()) scenario.frames.push_back({{}, pose});
    if (scenario.frames.empty()) throw InputError(args.poses.string() + ": there are no poses");
    return scenario;
}

}  // namespace

void add_workload_options(Command& command, WorkloadArgs& args, std::string_view default_presets) {
    command.argument("A", args.mesh_a, "A mesh of your own, in place of the scenarios")
        .required(false);
    command.argument("B", args.mesh_b, "The second mesh (default: A again)").required(false);
    command.choice("--scenario", args.scenarios, scenario_choices(),
                   fmt::format("Generated meshes and motions (default {})",
                               fmt::join(default_scenarios(), ", ")));
    command.choice("--preset", args.presets, preset_and_paper_choices(),
                   fmt::format("The trees to compare; an author stands for those of that paper "
                               "(default {})",
                               fmt::join(split(default_presets, ','), ", ")));
}

void add_motion_options(Command& command, WorkloadArgs& args) {
    command.option("--poses", "CSV", args.poses,
                   "A pose of B for each frame: x,y,z[,qx,qy,qz,qw] (default: both meshes tumble)");
    command
        .option("--frames", "N", args.frames,
                fmt::format("Sample a generated motion N times (default {})", default_frames))
        .range(1, 1'000'000);
}

Names all_presets() {
    Names names;
    for (const ProximityPreset& preset : proximity_presets()) names.push_back(preset.name);
    return names;
}

Names chosen_presets(const WorkloadArgs& args, const Names& fallback) {
    return joined_or(args.presets, fallback);
}

void for_each_scenario(
    const WorkloadArgs& args,
    const std::function<void(const std::string& name, const scenes::Scenario& scenario)>& visit) {
    if (!args.poses.empty() && args.frames) throw InputError("choose either --poses or --frames");
    if (!args.mesh_a.empty()) {
        if (!args.scenarios.empty()) throw InputError("choose either meshes or --scenario");
        std::string name = args.mesh_a.filename().string();
        if (!args.mesh_b.empty()) name += " + " + args.mesh_b.filename().string();
        return visit(name, scenario_from_files(args));
    }
    if (!args.poses.empty()) throw InputError("--poses needs the meshes that it places");
    for (const std::string_view name : joined_or(args.scenarios, default_scenarios())) {
        const auto named =
            std::ranges::find(scenes::named_scenarios, name, &scenes::NamedScenario::name);
        visit(std::string(name), named->make(args.frames.value_or(default_frames)));
    }
}

}  // namespace pluck::cli
