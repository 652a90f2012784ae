// The readers of the parts of a JSON scene. All throw json::BadValue.
#pragma once

#include <pluck/scenes/scene.hpp>

#include "formats/json_scene/json_scene.hpp"
#include "text/json/value.hpp"

namespace pluck::json_scene {

/// The file being read.
struct SceneFile {
    const scenes::Source& source;
    scenes::LoadContext& context;
    scenes::MeshFileReader read_mesh_file;
    const json::Value& root;
};

Material read_material(const json::Value& object, const SceneFile& scene_file);
Light read_light(const json::Value& object);
Camera read_camera(const json::Value& object);
SuggestedSettings read_settings(const json::Value& object);

/// Sets the scene's environment, and adds the sun of a "sky" to its lights.
void read_environment(const json::Value& object, const SceneFile& scene_file, Scene& scene);

/// Vertices and triangles written out in the file.
Shape read_listed_mesh(const json::Value& object);

/// Adds what "objects" shows, with the "meshes" and "materials" that it names.
void read_objects(const json::Value& root, const SceneFile& scene_file, Scene& scene);

}  // namespace pluck::json_scene
