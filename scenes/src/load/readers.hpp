// The reader of each format. `read_scene` picks one.
#pragma once

#include <filesystem>

#include <pluck/scenes/scene.hpp>

#include "load/reading.hpp"
#include "load/source.hpp"

namespace pluck::scenes {

/// As `load_scene`, but the warnings stay in `reading`.
Scene read_scene(const std::filesystem::path& file, Reading& reading);
Scene read_scene(const Source& source, Reading& reading);

// Each throws InputError, naming the source.
Scene read_obj(const Source& source, Reading& reading);
Scene read_ply(const Source& source, Reading& reading);
Scene read_stl(const Source& source, Reading& reading);
Scene read_off(const Source& source, Reading& reading);
Scene read_gltf(const Source& source, Reading& reading);
Scene read_json_scene(const Source& source, Reading& reading);

}  // namespace pluck::scenes
