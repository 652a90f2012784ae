// The steps and by-products of `load_scene`, for programs that report on them.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include <pluck/scenes/load.hpp>

namespace pluck::scenes {

std::vector<std::string> built_in_names();

/// Whether `source` stands for a built-in scene. A file of that name comes first.
bool is_built_in(const std::filesystem::path& source);

/// For a source that is no built-in scene. If it is a bare word and names no file, it was probably
/// meant for one: throws InputError, listing them.
void check_for_misspelt_name(const std::filesystem::path& source);

struct LoadedScene {
    Scene scene;
    /// For a person: "OBJ", "glTF", "built-in".
    std::string_view format;
    /// The vertices that were repeated to give a position a second normal or texture coordinate.
    std::size_t seam_vertices = 0;
    /// A line for each file whose lengths were converted to metres.
    std::vector<std::string> unit_notes;
};

/// Whether meshes keep the doubles of their files, which queries use and pictures do not.
enum class Precision { floats, doubles };

/// As `load_scene`.
LoadedScene load_with_details(const std::filesystem::path& source,
                              Precision precision = Precision::floats,
                              const SceneParameters& parameters = {});

/// What `load_mesh` reads, before the instances are joined: meshes with their doubles, and parts.
LoadedScene load_geometry(const std::filesystem::path& source,
                          const SceneParameters& parameters = {});

/// The rest of `load_mesh`. Its errors name `source`.
Mesh join_instances(const Scene& scene, const std::filesystem::path& source);

/// As `load_mesh`, and gives a line for each file whose lengths were converted to metres.
Mesh load_mesh_with_notes(const std::filesystem::path& source, const SceneParameters& parameters,
                          std::vector<std::string>& unit_notes);

/// The meshes and instances in other units. Throws as `Mesh::scaled`.
void scale_geometry(Scene& scene, double factor);

/// As `flatten`, with the same floats, and the placed vertices as doubles where those differ.
Mesh flatten_precisely(const Scene& scene);

}  // namespace pluck::scenes
