// What the proximity benchmarks run on: which meshes in which motion, and which presets.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include <pluck/internal/scenarios.hpp>

#include "framework/command.hpp"

namespace pluck::cli {

struct WorkloadArgs {
    std::filesystem::path mesh_a, mesh_b, poses;
    std::optional<int> frames;
    // Each word of an option may stand for several.
    std::vector<std::vector<std::string_view>> scenarios, presets;
};

/// The meshes, --scenario and --preset.
void add_workload_options(Command& command, WorkloadArgs& args, std::string_view default_presets);

/// --poses and --frames.
void add_motion_options(Command& command, WorkloadArgs& args);

/// Those asked for, without repeats, or else the fallback.
std::vector<std::string_view> chosen_presets(const WorkloadArgs& args,
                                             const std::vector<std::string_view>& fallback);

std::vector<std::string_view> all_presets();

/// Makes the scenarios one at a time. Throws InputError for options that contradict each other.
void for_each_scenario(
    const WorkloadArgs& args,
    const std::function<void(const std::string& name, const scenes::Scenario& scenario)>& visit);

}  // namespace pluck::cli
