// Telling which format a file is in.
#pragma once

#include <string_view>

#include "load/source.hpp"

namespace pluck::scenes {

enum class Format { obj, ply, stl, off, gltf, json };

/// For a person.
std::string_view name_of(Format format);

/// Throws InputError if the file is a Git LFS pointer, an archive or the like, and says which.
void refuse_foreign(const Source& source);

/// Goes by the signature if there is one, else by the extension, else by what the file looks like.
/// Throws InputError, saying what it seems to be, for a file in none of the formats.
Format detect_format(const Source& source);

}  // namespace pluck::scenes
