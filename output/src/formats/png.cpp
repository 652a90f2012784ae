// Reading PNG. The chunks are followed here, and stb undoes the filters and the packing.
#include <climits>
#include <map>
#include <utility>

#include "formats/deflate.hpp"
#include "formats/formats.hpp"

namespace pluck::output {
namespace {

constexpr std::size_t png_signature_size = 8, zlib_header_size = 2;

class PngChunks {
public:
    explicit PngChunks(std::string_view bytes) {
        take(bytes, png_signature_size);
        while (!has("IEND")) {
            const std::size_t size = big_endian(take(bytes, 4), 0, 4);
            const std::string_view type = take(bytes, 4), data = take(bytes, size);
            take(bytes, 4);  // the checksum
            first_of_type_.emplace(type, data);
            if (type == "IDAT") compressed += data;
        }
    }

    bool has(std::string_view type) const { return first_of_type_.contains(type); }

    /// Empty if there is none.
    std::string_view operator[](std::string_view type) const {
        return has(type) ? first_of_type_.at(type) : std::string_view();
    }

    std::string compressed;

private:
    std::map<std::string_view, std::string_view> first_of_type_;
};

/// The same picture with its rows uncompressed. stb inflates for as long as a stream goes on,
/// whatever size the header gave; this stops, and is faster too.
std::string inflated_png(const PngChunks& chunks) {
    const std::string_view header = chunks["IHDR"];
    if (header.size() != 13) throw InputError("the PNG header is damaged");
    const std::size_t width = big_endian(header, 0, 4), height = big_endian(header, 4, 4);
    const std::uint32_t type = big_endian(header, 9, 1);
    const std::size_t channels = type == 2 ? 3 : type == 4 ? 2 : type == 6 ? 4 : 1;
    const std::size_t bits = channels * std::max(big_endian(header, 8, 1), 1u);
    check_claimed_size(static_cast<std::int64_t>(width), static_cast<std::int64_t>(height),
                       chunks.compressed.size(),
                       8.0 * best_deflate_ratio / static_cast<double>(bits));

    // Rows have filter bytes and padding, more if interlaced, and some writers add to the end.
    constexpr std::size_t block_size = 65535, block_header_size = 5;
    const std::size_t room = (width * bits / 8 + 8) * height + block_size;
    if (room > INT_MAX - (1 << 20)) throw InputError("unpacks to more than the limit of 2 GB");
    const Buffer<char> buffer = untouched_buffer<char>(room);
    std::string_view stream = chunks.compressed;
    if (!chunks.has("CgBI")) take(stream, zlib_header_size);
    const std::optional<std::size_t> size = inflate_raw(stream, {buffer.get(), room});
    if (!size) throw InputError("the PNG's pixels are damaged, or are more than its header says");

    std::string png = "\x89PNG\r\n\x1A\n";
    const auto add_chunk = [&](std::string_view name) {
        append_big_endian(png, chunks[name].size());
        png.append(name).append(chunks[name]).append(4, '\0');  // stb reads no checksum
    };
    for (const char* name : {"IHDR", "PLTE", "tRNS"}) {
        if (chunks.has(name)) add_chunk(name);
    }
    const std::size_t blocks = *size / block_size + 1;
    const std::size_t stream_size = zlib_header_size + *size + blocks * block_header_size + 4;
    png.reserve(png.size() + stream_size + 24);
    append_big_endian(png, stream_size);
    png += "IDAT\x78\x01";
    for (std::size_t block = 0; block < blocks; ++block) {
        const std::size_t length = std::min(block_size, *size - block * block_size);
        png += static_cast<char>(block + 1 == blocks);
        append_little_endian(png, length | ~length << 16, 4);
        png.append(buffer.get() + block * block_size, length);
    }
    png.append(8, '\0');  // the checksums of the stream and of the chunk
    add_chunk("IEND");
    return png;
}

ColorSpace embedded_png_profile(std::string_view chunk) {
    constexpr std::size_t largest_profile = 16 << 20;
    const Buffer<char> profile = untouched_buffer<char>(largest_profile);
    // After the profile's name, its terminator and a byte for the method of compression.
    const std::size_t start = std::min(chunk.find('\0'), chunk.size()) + 2 + zlib_header_size;
    const std::optional<std::size_t> size =
        inflate_raw(chunk.substr(std::min(start, chunk.size())), {profile.get(), largest_profile});
    return icc_color_space({profile.get(), size.value_or(0)});
}

/// In the specification's order of precedence.
ColorSpace png_color_space(const PngChunks& chunks) {
    if (const std::string_view points = chunks["cICP"]; points.size() == 4) {
        return cicp_color_space(unsigned_bytes(points)[0], unsigned_bytes(points)[1],
                                points[3] != 0);
    }
    if (chunks.has("iCCP")) return embedded_png_profile(chunks["iCCP"]);
    ColorSpace space;
    if (chunks.has("sRGB")) return space;
    const auto fraction = [&](std::string_view type, std::size_t index) {
        return big_endian(chunks[type], 4 * index, 4) / 100000.0;
    };
    if (chunks["gAMA"].size() == 4) space.set_gamma(1 / fraction("gAMA", 0));
    if (chunks["cHRM"].size() == 32) {
        const auto point = [&](std::size_t i) {
            return Chromaticity{fraction("cHRM", 2 * i), fraction("cHRM", 2 * i + 1)};
        };
        space.set_primaries({point(1), point(2), point(3), point(0)});
    }
    return space;
}

/// sBIT gives each channel's significant bits. A writer should have scaled them to the full range;
/// if it only shifted them, white falls short, and they are scaled here.
template <class Code>
void scale_significant_bits(Raster<Code>& raster, std::string_view significant) {
    constexpr int depth = 8 * sizeof(Code);
    const std::span<Code> codes = raster.all();
    for (int channel = 0; channel < std::min<int>(raster.channels, significant.size()); ++channel) {
        const int bits = unsigned_bytes(significant)[channel];
        if (bits == 0 || bits >= depth) continue;
        const unsigned shift = depth - bits, most = (1u << bits) - 1;
        unsigned bits_in_use = 0;
        for (std::size_t i = channel; i < codes.size(); i += raster.channels)
            bits_in_use |= codes[i];
        if (bits_in_use % (1u << shift) != 0) continue;
        for (std::size_t i = channel; i < codes.size(); i += raster.channels) {
            codes[i] =
                static_cast<Code>(((unsigned{codes[i]} >> shift) * raster.white + most / 2) / most);
        }
    }
}

/// Apple's variant stores blue first, and multiplies colour by alpha.
void undo_apple_layout(Raster8& raster) {
    const std::span<std::uint8_t> codes = raster.all();
    for (std::size_t i = 0; raster.channels >= 3 && i < codes.size(); i += raster.channels) {
        std::swap(codes[i], codes[i + 2]);
    }
    if (raster.channels == 4) unpremultiply(raster);
}

}  // namespace

StoredImage decode_png(std::string_view bytes) {
    const PngChunks chunks(bytes);
    StoredImage stored{decode_with_stb(inflated_png(chunks), 0), png_color_space(chunks)};
    if (chunks.has("eXIf")) stored.orientation = exif_orientation(chunks["eXIf"]);
    if (auto* raster = std::get_if<Raster8>(&stored.pixels)) {
        scale_significant_bits(*raster, chunks["sBIT"]);
        if (chunks.has("CgBI")) undo_apple_layout(*raster);
    } else {
        scale_significant_bits(std::get<Raster16>(stored.pixels), chunks["sBIT"]);
    }
    return stored;
}

}  // namespace pluck::output
