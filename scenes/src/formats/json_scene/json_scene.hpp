// Pluck's own scenes, which docs/scene-format.md describes.
#pragma once

#include <filesystem>

#include <pluck/scenes/scene.hpp>

#include "formats/common/load_context.hpp"
#include "formats/common/source.hpp"

namespace pluck::scenes {

/// Reads a file that a scene names as a mesh. Throws InputError.
using MeshFileReader = Scene (*)(const std::filesystem::path& file, LoadContext& context);

/// Throws InputError, naming the source.
Scene read_json_scene(const Source& source, LoadContext& context, MeshFileReader read_mesh_file);

}  // namespace pluck::scenes
