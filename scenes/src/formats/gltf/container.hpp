// The ways a glTF file holds or names its bytes: GLB chunks, data URIs and file names.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "formats/common/format_error.hpp"
#include "formats/common/source.hpp"

namespace pluck::gltf {

using scenes::FormatError;

struct Chunks {
    std::string_view json, binary;
};

/// The parts of a GLB file. Any other is all JSON. The binary chunk is left to be fetched. Throws
/// FormatError.
Chunks chunks_of(const scenes::Source& source);

/// The bytes of a "data:" URI of any media type, or nothing if it is damaged.
std::optional<std::string> decode_data_uri(std::string_view uri);

}  // namespace pluck::gltf
