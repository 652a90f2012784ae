// What the readers know of how their files begin.
#pragma once

#include <string_view>

namespace pluck::scenes {

/// Whether the size of the file is just what a binary STL's count of triangles calls for.
bool is_whole_binary_stl(std::string_view bytes);

/// Whether `word`, in lower case, is "off" or a variant such as "cnoff".
bool is_off_keyword(std::string_view word);

}  // namespace pluck::scenes
