// glTF 2.0, as JSON or as GLB.
#pragma once

#include <pluck/scenes/scene.hpp>

#include "formats/common/load_context.hpp"
#include "formats/common/source.hpp"

namespace pluck::scenes {

/// Throws FormatError, or InputError naming the source.
Scene read_gltf(const Source& source, LoadContext& context);

}  // namespace pluck::scenes
