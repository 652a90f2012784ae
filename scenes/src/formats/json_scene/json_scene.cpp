#include "formats/json_scene/json_scene.hpp"

#include <fmt/format.h>

#include "formats/json_scene/keys.hpp"
#include "formats/json_scene/quantities.hpp"
#include "formats/json_scene/sections.hpp"
#include "text/json/document.hpp"

namespace pluck::json_scene {
namespace {

constexpr int newest_version = 1;

/// The version comes first, since a later one may have keys that this one does not know.
void check_root(const json::Value& root) {
    const json::Value* version = root.find("version");
    if (version && version->number() != newest_version) {
        version->fail(fmt::format("this release reads version {}, not {}", newest_version,
                                  version->number()));
    }
    if (!version) root.fail(fmt::format("a Pluck scene must have \"version\": {}", newest_version));
    check_keys(root, {"version", "objects", "meshes", "materials", "lights", "environment",
                      "camera", "render"});
}

Scene read_root(const json::Value& root, const SceneFile& scene_file) {
    check_root(root);
    Scene scene;
    if (const json::Value* camera = root.find("camera")) scene.camera = read_camera(*camera);
    if (const json::Value* render = root.find("render")) scene.settings = read_settings(*render);
    for (const json::Value& light : root.items_at("lights"))
        scene.lights.push_back(read_light(light));
    if (const json::Value* environment = root.find("environment")) {
        read_environment(*environment, scene_file, scene);
    }
    read_objects(root, scene_file, scene);
    return scene;
}

}  // namespace
}  // namespace pluck::json_scene

namespace pluck::scenes {

Scene read_json_scene(const Source& source, LoadContext& context, MeshFileReader read_mesh_file) {
    return json::Document(source.bytes, source.name).read([&](const json::Value& root) {
        return json_scene::read_root(root, {source, context, read_mesh_file, root});
    });
}

}  // namespace pluck::scenes
