// The SCENE argument: a file, or a built-in scene with its options.
#pragma once

#include <filesystem>
#include <optional>

#include <pluck/scenes/load.hpp>

#include "framework/command.hpp"

namespace pluck::cli {

struct BuiltInArgs {
    std::optional<std::size_t> triangles;
    std::filesystem::path mesh;
};

/// --triangles and --mesh.
void add_built_in_options(Command& command, BuiltInArgs& args);

/// -D NAME=VALUE.
void add_parameter_option(Command& command, SceneParameters& parameters);

/// Its warnings are left for the caller to print. Throws InputError as `load_scene`, and for
/// options that the source does not take.
Scene open_scene(const std::filesystem::path& source, const BuiltInArgs& args,
                 const SceneParameters& parameters = {});

}  // namespace pluck::cli
