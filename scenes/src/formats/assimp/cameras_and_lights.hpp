// The cameras and lights of COLLADA and FBX files.
#pragma once

#include <assimp/scene.h>

#include <map>
#include <string>

#include <pluck/scenes/scene.hpp>

namespace pluck::scenes {

/// From each node to the world, by its name.
using NodeFrames = std::map<std::string, Transform>;

/// The first perspective camera that looks at the model, and all lights but ambient ones. The scene
/// must have instances.
void add_camera_and_lights(const aiScene& imported, const NodeFrames& frames, Scene& scene);

}  // namespace pluck::scenes
