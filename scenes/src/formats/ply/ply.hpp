// Turk's Polygon File Format, in ASCII and in binary of both byte orders.
#pragma once

#include <pluck/scenes/scene.hpp>

#include "formats/common/load_context.hpp"
#include "formats/common/source.hpp"

namespace pluck::scenes {

/// Throws InputError, naming the source.
Scene read_ply(const Source& source, LoadContext& context);

}  // namespace pluck::scenes
