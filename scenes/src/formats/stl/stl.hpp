// STL, in ASCII and in binary.
#pragma once

#include <string_view>

#include <pluck/scenes/scene.hpp>

#include "formats/common/load_context.hpp"
#include "formats/common/source.hpp"

namespace pluck::scenes {

/// Whether the size of the file is just what a binary STL's count of triangles calls for.
bool is_whole_binary_stl(std::string_view bytes);

/// Throws InputError, naming the source.
Scene read_stl(const Source& source, LoadContext& context);

}  // namespace pluck::scenes
