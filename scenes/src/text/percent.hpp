// The escapes of URIs.
#pragma once

#include <charconv>
#include <cstdint>
#include <string>
#include <string_view>

namespace pluck::text {

/// "old%20barn.bin" gives "old barn.bin". Anything that is no escape stays as it is.
inline std::string percent_decoded(std::string_view uri) {
    std::string decoded;
    for (std::size_t i = 0; i < uri.size(); ++i) {
        std::uint8_t byte = 0;
        const char* digits = uri.data() + i + 1;
        const bool is_escape = uri[i] == '%' && i + 2 < uri.size() &&
                               std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
        decoded += is_escape ? static_cast<char>(byte) : uri[i];
        if (is_escape) i += 2;
    }
    return decoded;
}

}  // namespace pluck::text
