// The forms of numbers and corners that tinyobjloader reads rightly. Each function removes what it
// is named for from the front of the text.
#pragma once

#include <cstddef>
#include <string_view>

namespace pluck::scenes {

/// Returns how many there were, as does `take_digits`.
inline std::size_t take_blanks(std::string_view& text) {
    std::size_t count = 0;
    while (count < text.size() && (text[count] == ' ' || text[count] == '\t')) ++count;
    text.remove_prefix(count);
    return count;
}

inline std::size_t take_digits(std::string_view& text) {
    std::size_t count = 0;
    while (count < text.size() && text[count] >= '0' && text[count] <= '9') ++count;
    text.remove_prefix(count);
    return count;
}

inline bool take_either(std::string_view& text, char one, char other) {
    const bool found = !text.empty() && (text.front() == one || text.front() == other);
    text.remove_prefix(found ? 1 : 0);
    return found;
}

/// A decimal number that is certain to be below 1e18 in size.
inline bool take_clean_real(std::string_view& text) {
    take_either(text, '-', '+');
    const std::size_t whole_digits = take_digits(text);
    if (whole_digits == 0 || whole_digits > 9) return false;
    if (take_either(text, '.', '.')) take_digits(text);
    if (!take_either(text, 'e', 'E')) return true;
    const std::size_t most_digits = text.starts_with('-') ? 2 : 1;
    take_either(text, '-', '+');
    while (text.size() > 1 && text[0] == '0' && text[1] >= '0' && text[1] <= '9')
        text.remove_prefix(1);
    const std::size_t digits = take_digits(text);
    return digits > 0 && digits <= most_digits;
}

/// v, v/vt, v//vn or v/vt/vn, with indices that fit an int.
inline bool take_clean_corner(std::string_view& text) {
    for (int part = 0;; ++part) {
        const bool is_signed = take_either(text, '-', '+');
        const std::size_t digits = take_digits(text);
        if (digits > 9 || (digits == 0 && (is_signed || part != 1))) return false;
        if (part == 2 || !take_either(text, '/', '/')) return digits > 0;
    }
}

template <bool (*Take)(std::string_view&)>
bool is_all(std::string_view word) {
    return Take(word) && word.empty();
}

}  // namespace pluck::scenes
