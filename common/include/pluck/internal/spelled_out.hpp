// Names from files, made safe to show.
#pragma once

#include <string>
#include <string_view>

#include <pluck/internal/utf8.hpp>

namespace pluck {

/// `text` with \xNN for each byte of broken UTF-8, of a control character, and of a character that
/// ends or reorders a line.
inline std::string spelled_out(std::string_view text) {
    const auto is_safe = [](char32_t code) {
        const bool reorders =
            (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
        return !is_control(code) && !reorders;
    };
    std::string safe;
    while (!text.empty()) {
        if (const auto first = first_utf8_character(text); first && is_safe(first->code)) {
            safe += text.substr(0, first->size);
            text.remove_prefix(first->size);
        } else {
            constexpr std::string_view digits = "0123456789abcdef";
            const auto byte = static_cast<unsigned char>(text.front());
            safe += {'\\', 'x', digits[byte >> 4], digits[byte & 15]};
            text.remove_prefix(1);
        }
    }
    return safe;
}

}  // namespace pluck
