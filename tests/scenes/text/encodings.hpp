// Text as other programs save it.
#pragma once

#include <string>
#include <string_view>

namespace pluck::test {

/// The bytes of UTF-16 or UTF-32 text.
template <class Unit>
std::string wide_bytes(std::basic_string_view<Unit> text, bool big_endian) {
    std::string bytes;
    for (const Unit unit : text) {
        for (std::size_t i = 0; i < sizeof(Unit); ++i) {
            bytes += static_cast<char>(unit >> 8 * (big_endian ? sizeof(Unit) - 1 - i : i));
        }
    }
    return bytes;
}

/// ASCII as Windows saves "Unicode text".
inline std::string as_utf16(std::string_view ascii) {
    return "\xFF\xFE" + wide_bytes<char16_t>(std::u16string(ascii.begin(), ascii.end()), false);
}

}  // namespace pluck::test
