// Small things that every reader of text needs. None depends on the locale.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>

namespace pluck::text {

constexpr bool is_blank(char c) {
    return c == ' ' || c == '\t';
}

constexpr std::string_view trimmed(std::string_view text) {
    while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
    while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
    return text;
}

/// Changes only A to Z.
inline std::string lower_case(std::string_view text) {
    std::string lower(text);
    for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    return lower;
}

/// Words from a file, in quotes and cut short, for a message.
inline std::string excerpt(std::string_view text) {
    std::size_t length = std::min<std::size_t>(text.size(), 60);
    while (length > 0 && length < text.size() && (text[length] & 0xC0) == 0x80) --length;
    std::string shown(text.substr(0, length));
    std::ranges::replace(shown, '\0', '?');  // it would end the message
    // It comes with text from web pages, and the message would make no sense if it looked plain.
    for (std::size_t at = 0; (at = shown.find("\u00A0", at)) != shown.npos;) {
        shown.replace(at, 2, "<no-break space>");
    }
    return '"' + shown + (length < text.size() ? "...\"" : "\"");
}

}  // namespace pluck::text
