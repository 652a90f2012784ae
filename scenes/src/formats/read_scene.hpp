// Reading a file in whichever format it is in.
#pragma once

#include <filesystem>
#include <string>

#include <pluck/scenes/scene.hpp>

#include "formats/common/load_context.hpp"
#include "formats/common/source.hpp"

namespace pluck::scenes {

/// As `load_scene`, but for no built-in scene, and the warnings stay in `context`.
Scene read_scene(const std::filesystem::path& file, LoadContext& context);
Scene read_scene(const Source& source, LoadContext& context);

/// For a source that takes none. Throws InputError if there are any.
void refuse_parameters(const std::string& source, const SceneParameters& parameters);

}  // namespace pluck::scenes
