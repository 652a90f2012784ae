#include "formats/json_scene/asset_cache.hpp"

#include <algorithm>

#include <pluck/error.hpp>

#include "formats/json_scene/keys.hpp"
#include "text/words.hpp"

namespace pluck::json_scene {
namespace {

std::map<std::string_view, const json::Value*> definitions(const json::Value& root,
                                                           std::string_view section) {
    std::map<std::string_view, const json::Value*> named;
    if (!root.find(section)) return named;
    for (const auto& [name, value] : root.at(section).object()) {
        if (!named.emplace(name, &value).second) value.fail("the name is given twice");
    }
    return named;
}

template <class Map>
Names names_in(const Map& map) {
    Names names;
    for (const auto& entry : map) names.push_back(entry.first);
    return names;
}

template <class Key, class Make>
const Model& cached(std::map<Key, Model>& models, const Key& key, Make make) {
    const auto found = models.find(key);
    return found != models.end() ? found->second : models.emplace(key, make()).first->second;
}

Model model_of(Shape shape) {
    Model model;
    model.add(std::move(shape));
    return model;
}

}  // namespace

AssetCache::AssetCache(const json::Value& root, const SceneFile& scene_file,
                       std::vector<Material>& materials)
    : scene_file_(scene_file), materials_(materials), named_meshes_(definitions(root, "meshes")) {
    for (const auto& [name, value] : definitions(root, "materials")) {
        material_indices_.emplace(name, static_cast<std::uint32_t>(materials_.size()));
        materials_.emplace_back(read_material(*value, scene_file_)).name = name;
    }
    // An error shows even in a mesh that nothing uses yet. Files are opened only if used.
    for (const auto& [name, value] : named_meshes_) {
        if (!value->is<std::string>()) unnamed_model(*value, false);
    }
}

std::uint32_t AssetCache::material(const json::Value& value) {
    if (!value.is<std::string>()) {
        materials_.push_back(read_material(value, scene_file_));
        return static_cast<std::uint32_t>(materials_.size() - 1);
    }
    const auto found = material_indices_.find(value.string());
    if (found == material_indices_.end()) {
        value.fail("there is no material " + text::excerpt(value.string()) +
                   suggestion(value.string(), names_in(material_indices_)));
    }
    return found->second;
}

const Model& AssetCache::model(const json::Value& value, bool with_uvs) {
    const bool is_named = value.is<std::string>() && named_meshes_.contains(value.string());
    return unnamed_model(is_named ? *named_meshes_.at(value.string()) : value, with_uvs);
}

const Model& AssetCache::unnamed_model(const json::Value& value, bool with_uvs) {
    if (value.is<json::Value::Object>()) {
        return cached(listed_, &value, [&] { return model_of(read_listed_mesh(value)); });
    }
    const auto* name = std::ranges::find(solid_names, value.string());
    if (name == std::end(solid_names)) return file_model(value);
    const auto solid = static_cast<Solid>(name - solid_names);
    return cached(solids_, {solid, with_uvs},
                  [&] { return model_of(make_solid(solid, with_uvs)); });
}

const Model& AssetCache::file_model(const json::Value& name) {
    const auto file = scene_file_.context.find(scene_file_.source.folder, name.string());
    if (!file) {
        Names known = names_in(named_meshes_);
        known.insert(known.end(), std::begin(solid_names), std::end(solid_names));
        const bool looks_like_file = name.string().find_first_of("./") != std::string::npos;
        name.fail("cannot find the mesh " + text::excerpt(name.string()) +
                  (looks_like_file ? "" : suggestion(name.string(), known)));
    }
    try {
        return cached(files_, file->lexically_normal(),
                      [&] { return scene_file_.read_mesh_file(*file, scene_file_.context); });
    } catch (const InputError& error) {
        name.fail(error.what());
    }
}

}  // namespace pluck::json_scene
