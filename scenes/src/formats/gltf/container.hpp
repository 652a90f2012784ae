// The ways a glTF file holds or names its bytes: GLB chunks, data URIs and file names.
#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

namespace pluck::gltf {

/// What is wrong, and in which part of the file. `read_gltf` adds the file's name.
struct FormatError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

struct Chunks {
    std::string_view json, binary;
};

/// The parts of a GLB file. Any other is all JSON. Throws FormatError.
Chunks chunks_of(std::string_view bytes);

/// The bytes of a "data:" URI of any media type, or nothing if it is damaged.
std::optional<std::string> decode_data_uri(std::string_view uri);

/// "old%20barn.bin" gives "old barn.bin". Anything that is no escape stays as it is.
std::string percent_decoded(std::string_view uri);

}  // namespace pluck::gltf
