// The meshes and materials that the objects of a JSON scene name.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "formats/json_scene/sections.hpp"
#include "formats/json_scene/solids.hpp"

namespace pluck::json_scene {

/// What one "mesh" stands for: shapes with their instances, and the materials of a file.
using Model = Scene;

/// Reads each mesh and material once. Throws json::BadValue.
class AssetCache {
public:
    /// Adds the named materials to `materials`, as it will those written in place.
    AssetCache(const json::Value& root, const SceneFile& scene_file,
               std::vector<Material>& materials);

    /// The index of the material that a value names or describes.
    std::uint32_t material(const json::Value& value);

    /// The model that a value names or describes. It lasts as long as the cache.
    const Model& model(const json::Value& value, bool with_uvs);

private:
    const Model& unnamed_model(const json::Value& value, bool with_uvs);
    const Model& file_model(const json::Value& name);

    const SceneFile& scene_file_;
    std::vector<Material>& materials_;
    std::map<std::string_view, std::uint32_t> material_indices_;
    std::map<std::string_view, const json::Value*> named_meshes_;

    std::map<const json::Value*, Model> listed_;
    std::map<std::pair<Solid, bool>, Model> solids_;
    std::map<std::filesystem::path, Model> files_;
};

}  // namespace pluck::json_scene
