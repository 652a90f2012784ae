// The mesh argument of a query.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include <pluck/internal/scene_loading.hpp>

#include "framework/console.hpp"

namespace pluck::cli {

/// As `load_mesh`, and warns if its lengths are not the file's own numbers.
inline Mesh open_mesh(const std::filesystem::path& source, const SceneParameters& parameters) {
    std::vector<std::string> unit_notes;
    const Mesh mesh = scenes::load_mesh_with_notes(source, parameters, unit_notes);
    for (const std::string& line : unit_notes) warn(line);
    return mesh;
}

}  // namespace pluck::cli
