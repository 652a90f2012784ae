// --env and its companions.
#pragma once

#include <pluck/internal/environment_override.hpp>

#include "framework/command.hpp"

namespace pluck::cli {

void add_environment_options(Command& command, scenes::EnvironmentOverride& args);

/// Replaces or adjusts the scene's own. Throws InputError for a bad image, or if there is nothing
/// to adjust.
void apply_environment(const scenes::EnvironmentOverride& args, Scene& scene);

}  // namespace pluck::cli
