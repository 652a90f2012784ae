// Reading UTF-8 that may be broken.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <optional>
#include <string_view>

namespace pluck {

struct Character {
    char32_t code = 0;
    std::size_t size = 0;  ///< In bytes.
};

constexpr bool is_surrogate(char32_t code) {
    return code >= 0xD800 && code <= 0xDFFF;
}

/// The C0 and C1 controls, and delete.
constexpr bool is_control(char32_t code) {
    return code < 0x20 || (code >= 0x7F && code < 0xA0);
}

/// The character that `bytes` start with, unless it is cut off, overlong or not one of Unicode's.
/// There must be at least one byte.
constexpr std::optional<Character> first_utf8_character(std::string_view bytes) {
    const auto lead = static_cast<unsigned char>(bytes.front());
    if (lead < 0x80) return Character{lead, 1};
    const auto size = static_cast<std::size_t>(std::countl_one(lead));
    if (size < 2 || size > 4 || size > bytes.size()) return {};

    char32_t code = lead & (0x7F >> size);
    for (const char next : bytes.substr(1, size - 1)) {
        if ((next & 0xC0) != 0x80) return {};
        code = code << 6 | (next & 0x3F);
    }
    constexpr std::array<char32_t, 5> smallest{0, 0, 0x80, 0x800, 0x10000};
    if (code < smallest[size] || code > 0x10FFFF || is_surrogate(code)) return {};
    return Character{code, size};
}

}  // namespace pluck
