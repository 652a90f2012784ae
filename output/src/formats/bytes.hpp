// Fields at given places in a file. Each throws InputError if the file ends too soon.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>

#include <pluck/error.hpp>

namespace pluck::output {

inline std::string_view slice(std::string_view bytes, std::size_t offset, std::size_t size) {
    if (offset > bytes.size() || size > bytes.size() - offset) throw InputError("is cut off");
    return {bytes.data() + offset, size};
}

/// Removes the first `size` bytes, and returns them.
inline std::string_view take(std::string_view& bytes, std::size_t size) {
    const std::string_view taken = slice(bytes, 0, size);
    bytes.remove_prefix(size);
    return taken;
}

/// Removes all up to and with the first `end`, and returns what stood before that.
inline std::string_view take_until(std::string_view& bytes, char end) {
    const std::string_view taken = take(bytes, bytes.find(end));
    bytes.remove_prefix(1);
    return taken;
}

/// An unsigned integer of up to four bytes.
inline std::uint32_t big_endian(std::string_view bytes, std::size_t offset, std::size_t size) {
    std::uint32_t value = 0;
    for (const char byte : slice(bytes, offset, size)) {
        value = value << 8 | static_cast<std::uint8_t>(byte);
    }
    return value;
}

inline std::uint32_t little_endian(std::string_view bytes, std::size_t offset, std::size_t size) {
    const std::string_view field = slice(bytes, offset, size);
    std::uint32_t value = 0;
    while (size > 0) value = value << 8 | static_cast<std::uint8_t>(field[--size]);
    return value;
}

inline void append_big_endian(std::string& bytes, std::uint32_t value) {
    for (int shift = 24; shift >= 0; shift -= 8) bytes += static_cast<char>(value >> shift);
}

inline void append_little_endian(std::string& bytes, std::uint64_t value, int size) {
    for (int i = 0; i < size; ++i) bytes += static_cast<char>(value >> 8 * i);
}

inline const std::uint8_t* unsigned_bytes(std::string_view bytes) {
    return reinterpret_cast<const std::uint8_t*>(bytes.data());
}

inline std::string lower_case(std::string text) {
    for (char& letter : text) letter += letter >= 'A' && letter <= 'Z' ? 'a' - 'A' : 0;
    return text;
}

/// Text from a file, made fit for a message of one line.
inline std::string printable(std::string_view text) {
    std::string line(text.substr(0, 200));
    std::ranges::replace_if(line, [](unsigned char c) { return c < ' ' || c == 127; }, '?');
    return line;
}

}  // namespace pluck::output
