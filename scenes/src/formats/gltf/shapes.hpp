// A glTF mesh as one shape.
#pragma once

#include <cstddef>

#include <pluck/scenes/scene.hpp>

#include "formats/gltf/deformer.hpp"
#include "formats/gltf/materials.hpp"

namespace pluck::gltf {

/// The triangles of all its primitives, in order. Points and lines are left out. Throws
/// FormatError.
Shape read_shape(Asset& asset, Materials& materials, int mesh, const Pose& pose);

}  // namespace pluck::gltf
