// The words and numbers of the text headers of PNM, PFM and Radiance files.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <string_view>

#include "formats/bytes.hpp"

namespace pluck::output {

inline constexpr std::string_view blank_bytes = " \t\r\n\v\f";

/// Skips comments too, which run from '#' to the end of the line.
inline void skip_blanks(std::string_view& text) {
    while (true) {
        text.remove_prefix(std::min(text.find_first_not_of(blank_bytes), text.size()));
        if (!text.starts_with('#')) return;
        text.remove_prefix(std::min(text.find_first_of("\r\n"), text.size()));
    }
}

inline std::string_view take_word(std::string_view& text) {
    skip_blanks(text);
    if (text.empty()) throw InputError("is cut off");
    return take(text, std::min(text.find_first_of(" \t\r\n\v\f#"), text.size()));
}

/// Messages call the number `what`.
template <class Number>
Number take_number(std::string_view& text, std::string_view what) {
    skip_blanks(text);
    const std::string_view word = text.empty() ? text : take_word(text);
    const char* end = word.data() + word.size();
    Number value = 0;
    const auto result = std::from_chars(word.data() + word.starts_with('+'), end, value);
    if (result.ec == std::errc() && result.ptr == end) return value;
    throw InputError(word.empty()
                         ? fmt::format("is cut off before {}", what)
                         : fmt::format("has \"{}\" for {}", printable(word.substr(0, 20)), what));
}

/// One blank ends a header, and `size` bytes of pixels may well begin with another.
inline std::string_view pixels_after_header(std::string_view rest, std::size_t size) {
    if (rest.starts_with('#')) take(rest, rest.find('\n'));
    return slice(rest, rest.starts_with("\r\n") && rest.size() > size + 1 ? 2 : 1, size);
}

}  // namespace pluck::output
