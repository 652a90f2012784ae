// The start of a file, by which its kind is told.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "formats/common/source.hpp"

namespace pluck::scenes {

/// How much of a file is looked at. Licences in comments can be long.
inline constexpr std::size_t head_size = 1 << 16;

/// The start of the file as clean text, from its first word on.
std::string head_of(std::string_view bytes);

/// Throws InputError if the file is a Git LFS pointer, an archive or the like, and says which.
void reject_unsupported(const Source& source);

}  // namespace pluck::scenes
