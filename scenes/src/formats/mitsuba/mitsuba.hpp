// The XML scenes of Mitsuba, from version 0.5 to 3.
#pragma once

#include <pluck/scenes/scene.hpp>

#include "formats/common/load_context.hpp"
#include "formats/common/source.hpp"

namespace pluck::scenes {

/// Throws InputError, naming the source and the line.
Scene read_mitsuba(const Source& source, LoadContext& context);

}  // namespace pluck::scenes
