// The mesh argument of a query.
#pragma once

#include <filesystem>
#include <string>
#include <utility>

#include <pluck/internal/scene_loading.hpp>

#include "commands/queries/part_names.hpp"
#include "framework/console.hpp"

namespace pluck::cli {

/// Warns if its lengths are not the file's own numbers.
inline Scene open_geometry(const std::filesystem::path& source, const SceneParameters& parameters) {
    scenes::LoadedScene loaded = scenes::load_geometry(source, parameters);
    for (const std::string& line : loaded.unit_notes) warn(line);
    return std::move(loaded.scene);
}

/// As `load_mesh`, with that warning. Fills `parts` unless it is null.
inline Mesh open_mesh(const std::filesystem::path& source, const SceneParameters& parameters,
                      PartNames* parts = nullptr) {
    const Scene scene = open_geometry(source, parameters);
    const Mesh mesh = scenes::join_instances(scene, source);
    if (parts) *parts = PartNames(scene);
    return mesh;
}

}  // namespace pluck::cli
