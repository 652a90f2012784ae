// Geomview's Object File Format, in ASCII.
#pragma once

#include <string_view>

#include <pluck/scenes/scene.hpp>

#include "formats/common/load_context.hpp"
#include "formats/common/source.hpp"

namespace pluck::scenes {

/// Whether `word`, in lower case, is "off" or a variant such as "cnoff".
bool is_off_keyword(std::string_view word);

/// Throws InputError, naming the source.
Scene read_off(const Source& source, LoadContext& context);

}  // namespace pluck::scenes
