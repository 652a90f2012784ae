// Results as JSON. The library is slow to compile, so include this in few folders.
#pragma once

#include <nlohmann/json.hpp>

#include "framework/console.hpp"

namespace pluck::cli {

using Json = nlohmann::ordered_json;

/// Indented ASCII with a final newline. Bytes that are not UTF-8 become U+FFFD, and numbers that
/// are not finite become null.
inline std::string json_text(const Json& value) {
    return value.dump(2, ' ', true, Json::error_handler_t::replace) + '\n';
}

inline void print_json(const Json& value) {
    print(json_text(value));
}

}  // namespace pluck::cli
