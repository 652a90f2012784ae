// The readers of the parts of a JSON scene. All throw json::BadValue.
#pragma once

#include <pluck/scenes/scene.hpp>

#include "json/value.hpp"
#include "load/reading.hpp"
#include "load/source.hpp"

namespace pluck::json_scene {

/// The file being read.
struct Context {
    const scenes::Source& source;
    scenes::Reading& reading;
};

Material read_material(const json::Value& object, const Context& context);
Light read_light(const json::Value& object);
Environment read_environment(const json::Value& object, const Context& context);
Camera read_camera(const json::Value& object);
SuggestedSettings read_settings(const json::Value& object);

/// Vertices and triangles written out in the file.
Shape read_listed_mesh(const json::Value& object);

/// Adds what "objects" shows, with the "meshes" and "materials" that it names.
void read_objects(const json::Value& root, const Context& context, Scene& scene);

}  // namespace pluck::json_scene
