// glTF's cameras and punctual lights, which look and shine along their node's -z axis.
#pragma once

#include <optional>

#include <pluck/scenes/scene.hpp>

#include "formats/gltf/asset.hpp"

namespace pluck::gltf {

// Each gives nothing, and a warning, for one that cannot be used.
std::optional<Camera> read_camera(const Asset& asset, int index, const Transform& to_world);
std::optional<Light> read_light(const Asset& asset, int index, const Transform& to_world);

/// Candela and lux are meant, but some exporters write watts, 683 times smaller. Converts lights
/// that are plainly of the first kind, which would burn the picture white.
void convert_light_units(const Asset& asset, Scene& scene);

}  // namespace pluck::gltf
