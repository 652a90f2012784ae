// Checking the JSON of a glTF file before tinygltf sees it.
//
// tinygltf 2.7 passes over an optional property of the wrong type, checks few indices, recurses
// without bound into "extras" and refuses a file over animations that a still picture does not
// need.
#pragma once

#include <string>

#include "text/json/value.hpp"

namespace pluck::gltf {

/// The JSON again, with only the properties that Pluck reads and without buffers and images. In it,
/// and in those two, each has its right type and length, and each index refers to something.
/// Throws json::BadValue otherwise.
std::string checked_json(const json::Value& root);

}  // namespace pluck::gltf
