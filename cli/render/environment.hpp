// --env and its companions.
#pragma once

#include <filesystem>
#include <optional>

#include <pluck/scenes/scene.hpp>

#include "frame/command.hpp"

namespace pluck::cli {

struct EnvironmentArgs {
    /// At most one of these two is set.
    std::optional<Rgb> color;
    std::filesystem::path file;
    std::optional<float> scale;
    std::optional<double> rotation;
};

void add_environment_options(Command& command, EnvironmentArgs& args);

/// Replaces or adjusts the scene's own. Throws InputError for a bad image, or if there is nothing
/// to adjust.
void apply_environment(const EnvironmentArgs& args, Scene& scene);

}  // namespace pluck::cli
