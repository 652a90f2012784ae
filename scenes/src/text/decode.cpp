#include "text/decode.hpp"

#include <algorithm>
#include <cstdint>

#include <pluck/internal/utf8.hpp>

#include "text/file_bytes.hpp"

namespace pluck::text {
namespace {

using namespace std::string_view_literals;

constexpr char32_t byte_order_mark = 0xFEFF, replacement = 0xFFFD, dos_end_of_file = 0x1A;
constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";
/// Enough for any character, or for a line end of two.
constexpr std::size_t lookahead = 8;

Character from_windows_1252(std::uint8_t byte) {
    constexpr std::u16string_view beyond_latin_1 =
        u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
    static_assert(beyond_latin_1.size() == 32);
    return {byte < 0xA0 ? char32_t{beyond_latin_1[byte - 0x80]} : char32_t{byte}, 1};
}

Character first_of_utf8(std::string_view bytes) {
    const auto character = first_utf8_character(bytes);
    return character ? *character : from_windows_1252(bytes[0]);
}

Character first_of_wide(std::string_view bytes, std::size_t width, bool big_endian) {
    if (bytes.size() < width) return {replacement, bytes.size()};
    const auto unit = [&](std::size_t start) {
        char32_t value = 0;
        for (std::size_t i = 0; i < width; ++i) {
            const char byte = bytes[start + (big_endian ? i : width - 1 - i)];
            value = value << 8 | static_cast<std::uint8_t>(byte);
        }
        return value;
    };
    const char32_t code = unit(0);
    if (!is_surrogate(code)) return {code <= 0x10FFFF ? code : replacement, width};
    if (width == 2 && code < 0xDC00 && bytes.size() >= 4 && (unit(2) & 0xFC00) == 0xDC00) {
        return {0x10000 + ((code & 0x3FF) << 10 | (unit(2) & 0x3FF)), 4};
    }
    return {replacement, width};
}

Character first_character(std::string_view bytes, Encoding encoding) {
    using enum Encoding;
    if (encoding == utf8) return first_of_utf8(bytes);
    return first_of_wide(bytes, encoding == utf16_little || encoding == utf16_big ? 2 : 4,
                         encoding == utf16_big || encoding == utf32_big);
}

void append_utf8(char32_t code, std::string& text) {
    if (code < 0x80) return text.push_back(static_cast<char>(code));
    const int trailing = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    text.push_back(static_cast<char>(0xFF80 >> trailing | code >> 6 * trailing));
    for (int i = trailing - 1; i >= 0; --i) {
        text.push_back(static_cast<char>(0x80 | (code >> 6 * i & 0x3F)));
    }
}

/// Whether an ASCII character, followed by `next`, is kept as it is. Branch-free, to vectorise.
constexpr bool is_plain(char byte, char next) {
    return ((byte & 0x80) == 0) & (byte != dos_end_of_file) & ((byte != '\r') | (next == '\n'));
}

/// How many of the first `limit` bytes, or the few more that complete a character, are clean.
std::size_t clean_length(std::string_view bytes, std::size_t limit) {
    constexpr std::size_t block = 64;
    std::size_t at = 0;
    while (at < limit) {
        if (at + block < limit) {
            std::uint8_t unusual = 0;
            for (std::size_t i = 0; i < block; ++i) {
                unusual |= !is_plain(bytes[at + i], bytes[at + i + 1]);
            }
            if (!unusual) {
                at += block;
                continue;
            }
        }
        for (const std::size_t end = std::min(at + block, limit); at < end;) {
            const auto [code, size] = first_of_utf8(bytes.substr(at));
            const char next = at + 1 < bytes.size() ? bytes[at + 1] : '\0';
            if (size == 1 ? !is_plain(bytes[at], next) : code == byte_order_mark) return at;
            at += size;
        }
    }
    return at;
}

/// Appends what the first character stands for, and returns its size.
std::size_t convert_first(std::string_view bytes, Encoding encoding, std::string& clean) {
    const auto [code, size] = first_character(bytes, encoding);
    if (code == '\r') {
        bytes.remove_prefix(size);
        if (bytes.empty() || first_character(bytes, encoding).code != '\n') clean.push_back('\n');
    } else if (code != byte_order_mark && code != dos_end_of_file) {
        append_utf8(code, clean);
    }
    return size;
}

}  // namespace

Encoding detect_encoding(std::string_view first_bytes) {
    if (first_bytes.starts_with("\xFF\xFE\0\0"sv)) return Encoding::utf32_little;
    if (first_bytes.starts_with("\0\0\xFE\xFF"sv)) return Encoding::utf32_big;
    if (first_bytes.starts_with("\xFF\xFE")) return Encoding::utf16_little;
    if (first_bytes.starts_with("\xFE\xFF")) return Encoding::utf16_big;

    // These files are mostly ASCII, whose every character has a zero as its high byte in UTF-16.
    const std::size_t units = std::min<std::size_t>(first_bytes.size() / 2, 2048);
    std::size_t little = 0, big = 0;
    for (std::size_t i = 0; i < units; ++i) {
        const char first = first_bytes[2 * i], second = first_bytes[2 * i + 1];
        little += first != 0 && second == 0;
        big += first == 0 && second != 0;
    }
    if (2 * std::max(little, big) <= units) return Encoding::utf8;
    return little > big ? Encoding::utf16_little : Encoding::utf16_big;
}

std::size_t decode(std::string_view bytes, Encoding encoding, bool last, std::string& clean) {
    std::size_t at = 0;
    // Close to the end, only a character followed by a line end is sure to be complete. Passing
    // those on at once lets a program converse with Pluck through pipes.
    const bool complete = last || (encoding == Encoding::utf8 && bytes.ends_with('\n'));
    const std::size_t end = bytes.size() - (complete ? 0 : std::min(lookahead, bytes.size()));
    while (at < end) {
        if (encoding == Encoding::utf8) {
            const std::size_t length = clean_length(bytes.substr(at), end - at);
            clean.append(bytes.substr(at, length));
            at += length;
        }
        if (at < end) at += convert_first(bytes.substr(at), encoding, clean);
    }
    return at;
}

Text::Text(std::string_view bytes, const FileBytes* file) {
    constexpr std::size_t stretch = std::size_t{1} << 20;
    const auto fetch = [&](std::string_view from) {
        if (file) file->fetch(from.substr(0, stretch + lookahead));
    };
    fetch(bytes);
    const Encoding encoding = detect_encoding(bytes);
    if (bytes.starts_with(utf8_mark)) bytes.remove_prefix(utf8_mark.size());

    std::string_view rest = bytes;
    const auto advance = [&](std::size_t count) {
        if (file) file->release(rest.substr(0, count));
        rest.remove_prefix(count);
        fetch(rest);
    };
    while (encoding == Encoding::utf8 && !rest.empty()) {
        const std::size_t length = clean_length(rest, std::min(stretch, rest.size()));
        if (length == 0) break;
        advance(length);
    }
    if (rest.empty()) {
        original_ = bytes;
        return;
    }
    // Slack for accents, which grow, so that a few of them do not double the allocation.
    converted_.reserve(bytes.size() / (encoding == Encoding::utf8 ? 1 : 2) + bytes.size() / 64);
    for (fetch(rest = bytes); !rest.empty();) {
        advance(decode(rest.substr(0, stretch), encoding, rest.size() <= stretch, converted_));
    }
}

}  // namespace pluck::text
