// EXT_meshopt_compression and KHR_meshopt_compression, through meshoptimizer.
#pragma once

#include <string>
#include <string_view>

#include "formats/common/unpack_budget.hpp"
#include "text/json/value.hpp"

namespace pluck::gltf {

/// The content of a buffer view, from its extension object and the bytes that this points to.
/// Throws json::BadValue.
std::string decode_meshopt(const json::Value& extension, std::string_view bytes,
                           scenes::UnpackBudget& budget);

}  // namespace pluck::gltf
