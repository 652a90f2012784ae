// Wavefront OBJ, with its MTL material libraries.
#pragma once

#include <pluck/scenes/scene.hpp>

#include "formats/common/load_context.hpp"
#include "formats/common/source.hpp"

namespace pluck::scenes {

/// Throws InputError, naming the source.
Scene read_obj(const Source& source, LoadContext& context);

}  // namespace pluck::scenes
