// Reading scenes and meshes. Any number of threads may call these at once.
#pragma once

#include <filesystem>
#include <map>
#include <string>

#include <pluck/accel/mesh.hpp>
#include <pluck/scenes/scene.hpp>

namespace pluck {

/// Reads a glTF, GLB, OBJ, PLY, STL, OFF, 3MF, COLLADA, FBX, Mitsuba or JSON scene file with the
/// files that it refers to. If there is no such file, `source` may name a built-in scene. "-" is
/// standard input. Lengths are in metres if the file states its unit.
///
/// A missing material or texture is a line in `Scene::warnings`. Throws InputError, naming the
/// file, the place and the cause, for a file that is missing, malformed, beyond a limit or without
/// triangles.
Scene load_scene(const std::filesystem::path& source);

/// The geometry alone of anything that `load_scene` takes, as one mesh in the world's frame.
/// Triangles keep the order of the file, and a polygon of n corners becomes n - 2 in a row. Opens
/// no material or image file. Unlike a scene's meshes, it keeps as doubles the coordinates that
/// floats cannot hold. Throws as `load_scene`.
Mesh load_mesh(const std::filesystem::path& source);

/// Values by name for the $parameters of a Mitsuba scene, which come before its own defaults.
using SceneParameters = std::map<std::string, std::string>;

/// As above. They also throw InputError for a parameter that the source does not have.
Scene load_scene(const std::filesystem::path& source, const SceneParameters& parameters);
Mesh load_mesh(const std::filesystem::path& source, const SceneParameters& parameters);

}  // namespace pluck
