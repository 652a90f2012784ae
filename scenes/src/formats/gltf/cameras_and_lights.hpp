// glTF's cameras and punctual lights, which look and shine along their node's -z axis.
#pragma once

#include <optional>

#include <pluck/scenes/scene.hpp>

#include "formats/gltf/asset.hpp"

namespace pluck::gltf {

// Each gives nothing, and a warning, for one that cannot be used.
std::optional<Camera> read_camera(const Asset& asset, int index, const Transform& to_world);
/// Candela and lux are taken as they are, so radiance is in nits, as that of emissive materials is.
std::optional<Light> read_light(const Asset& asset, int index, const Transform& to_world);

}  // namespace pluck::gltf
