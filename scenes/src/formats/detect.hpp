// Telling which format a file is in.
#pragma once

#include <string_view>

#include "formats/common/source.hpp"

namespace pluck::scenes {

enum class Format { obj, ply, stl, off, gltf, three_mf, collada, fbx, json, mitsuba };

/// For a person.
std::string_view name_of(Format format);

/// Goes by the signature if there is one, else by the extension, else by the content.
/// Leaves the head of the file fetched. Throws InputError, saying what it seems to be, for a file
/// in none of the formats.
Format detect_format(const Source& source);

}  // namespace pluck::scenes
