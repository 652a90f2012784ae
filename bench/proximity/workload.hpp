// What versus-fcl and versus-coal can time. To add a workload, write a function that returns one,
// usually around a call of `compare`, and list it in the program's main.cpp. The program's CTest
// test then checks its answers.
#pragma once

#include <algorithm>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include <pluck/internal/scenarios.hpp>
#include <pluck/internal/split_mix.hpp>

#include "proximity/compare.hpp"

namespace pluck::bench {

/// What the command line asks for.
struct Inputs {
    /// From MESH or --scenario, if either was given.
    std::optional<scenes::Scenario> scenario;
    /// For a workload that makes its own poses, which has a default too.
    std::optional<int> frames;
    /// For each comparison.
    double seconds = 0;
    std::string preset;
    std::filesystem::path arm_folder;
    int crowd_size = 0;
    /// The peer's volume types to try, or none for all.
    std::vector<std::string> volumes;

    bool tries(const std::string& volume) const {
        return volumes.empty() || std::ranges::count(volumes, volume) > 0;
    }
};

struct Report {
    std::vector<Comparison> comparisons;
    /// Whatever else was found, by its JSON key.
    std::vector<std::pair<std::string, std::variant<std::size_t, double>>> figures;
};

struct Workload {
    std::string name;
    /// Whether it runs on `Inputs::scenario`. Otherwise it makes its own scene.
    bool needs_scenario = false;
    std::function<void(const Inputs&, Report&)> run;
    /// Whether Pluck is limited to one thread meanwhile.
    bool one_thread = true;
};

/// Uniform over all rotations.
Transform random_rotation(scenes::SplitMix64& random);

}  // namespace pluck::bench
