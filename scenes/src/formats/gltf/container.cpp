#include "formats/gltf/container.hpp"

#include <array>
#include <cstdint>
#include <cstring>

#include <fmt/format.h>

#include "text/percent.hpp"

namespace pluck::gltf {
namespace {

constexpr std::size_t chunk_header_size = 8;

std::uint32_t word_at(std::string_view bytes, std::size_t offset) {
    std::uint32_t word = 0;
    std::memcpy(&word, bytes.data() + offset, sizeof word);
    return word;
}

/// Removes a chunk from `rest`, and returns its content if it is of this type.
std::string_view take_chunk(std::string_view& rest, std::string_view type) {
    if (rest.size() < chunk_header_size) return {};
    const std::size_t size = word_at(rest, 0);
    if (size > rest.size() - chunk_header_size)
        throw FormatError("a chunk runs past the end of the file");
    const std::string_view content =
        rest.substr(4, 4) == type ? rest.substr(chunk_header_size, size) : "";
    rest.remove_prefix(chunk_header_size + size);
    return content;
}

constexpr std::array<std::int8_t, 256> base64_digits = [] {
    constexpr std::string_view alphabet =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::array<std::int8_t, 256> digits{};
    digits.fill(-1);
    for (std::int8_t i = 0; i < 64; ++i) digits[static_cast<std::uint8_t>(alphabet[i])] = i;
    return digits;
}();

std::optional<std::string> from_base64(std::string_view text) {
    std::string bytes;
    bytes.reserve(text.size() / 4 * 3 + 2);
    std::uint32_t bits = 0;
    int bit_count = 0;
    for (const char c : text) {
        const std::int8_t digit = base64_digits[static_cast<std::uint8_t>(c)];
        if (digit < 0) {
            if (c == '=' || c == '\n' || c == '\r' || c == ' ') continue;
            return std::nullopt;
        }
        bits = bits << 6 | static_cast<std::uint8_t>(digit);
        bit_count += 6;
        if (bit_count >= 8) {
            bit_count -= 8;
            bytes += static_cast<char>(bits >> bit_count);
        }
    }
    return bytes;
}

}  // namespace

Chunks chunks_of(const scenes::Source& source) {
    const std::string_view bytes = source.bytes;
    if (!bytes.starts_with("glTF")) return {source.fetched(bytes), {}};
    constexpr std::size_t header = 12;
    if (bytes.size() < header) throw FormatError("the file is cut off in its header");
    if (const std::uint32_t version = word_at(bytes, 4); version != 2) {
        throw FormatError(fmt::format("is GLB version {}; only version 2 can be read", version));
    }
    const std::size_t size = word_at(bytes, 8);
    if (size > bytes.size()) {
        throw FormatError(
            fmt::format("the file is cut off: it has {} of {} bytes", bytes.size(), size));
    }
    std::string_view rest = bytes.substr(header, std::max(size, header) - header);
    const std::string_view json = take_chunk(rest, "JSON");
    if (json.empty()) throw FormatError("the first chunk is not JSON");
    source.fetched(rest.substr(0, chunk_header_size));
    return {source.fetched(json), take_chunk(rest, {"BIN\0", 4})};
}

std::optional<std::string> decode_data_uri(std::string_view uri) {
    const std::size_t comma = uri.find(',');
    if (comma == std::string_view::npos) return std::nullopt;
    const std::string_view data = uri.substr(comma + 1);
    if (!uri.substr(0, comma).ends_with(";base64")) return text::percent_decoded(data);
    return data.find('%') == data.npos ? from_base64(data)
                                       : from_base64(text::percent_decoded(data));
}

}  // namespace pluck::gltf
