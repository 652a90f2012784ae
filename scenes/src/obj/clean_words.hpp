// The forms of numbers and corners that tinyobjloader reads rightly. It takes any other for zero.
#pragma once

#include <cstddef>
#include <string_view>

namespace pluck::scenes {

/// Removes the digits at the front of `word`, and returns how many there were.
inline std::size_t take_digits(std::string_view& word) {
    std::size_t count = 0;
    while (count < word.size() && word[count] >= '0' && word[count] <= '9') ++count;
    word.remove_prefix(count);
    return count;
}

inline bool take_either(std::string_view& word, char one, char other) {
    const bool found = word.starts_with(one) || word.starts_with(other);
    word.remove_prefix(found ? 1 : 0);
    return found;
}

/// A decimal number that is certain to be finite.
inline bool is_clean_real(std::string_view word) {
    constexpr std::size_t max_length = 64;
    if (word.size() > max_length) return false;
    take_either(word, '-', '+');
    if (take_digits(word) == 0) return false;
    if (take_either(word, '.', '.')) take_digits(word);
    if (take_either(word, 'e', 'E')) {
        take_either(word, '-', '+');
        const std::size_t digits = take_digits(word);
        if (digits == 0 || digits > 2) return false;
    }
    return word.empty();
}

/// v, v/vt, v//vn or v/vt/vn, with indices that fit an int.
inline bool is_clean_corner(std::string_view word) {
    constexpr std::size_t max_digits = 9;
    for (int part = 0; part < 3; ++part) {
        const bool is_signed = take_either(word, '-', '+');
        const std::size_t digits = take_digits(word);
        if (digits > max_digits || (digits == 0 && (is_signed || part != 1))) return false;
        if (word.empty()) return digits > 0;
        if (!take_either(word, '/', '/')) return false;
    }
    return false;
}

}  // namespace pluck::scenes
