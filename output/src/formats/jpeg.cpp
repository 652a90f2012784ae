// Reading JPEG. The segments are checked and followed here, and stb decodes the pixels.
#include <map>
#include <numeric>

#include "formats/formats.hpp"

namespace pluck::output {
namespace {

using namespace std::string_view_literals;

enum JpegMarker : std::uint8_t {
    baseline_frame = 0xC0,
    progressive_frame = 0xC2,
    huffman_tables = 0xC4,
    last_frame = 0xCF,
    first_restart = 0xD0,
    start_of_image = 0xD8,
    end_of_image = 0xD9,
    start_of_scan = 0xDA,
    exif_segment = 0xE1,
    icc_segment = 0xE2,
};

/// Skips coded pixels, padding and the markers that begin no segment.
std::uint8_t take_jpeg_marker(std::string_view& bytes) {
    while (true) {
        take_until(bytes, '\xFF');
        const auto marker = static_cast<std::uint8_t>(big_endian(bytes, 0, 1));
        if (marker < baseline_frame || marker == 0xFF) continue;
        if (marker >= first_restart && marker <= start_of_image) continue;
        bytes.remove_prefix(1);
        return marker;
    }
}

/// stb would write beyond its tables.
void check_huffman_tables(std::string_view segment) {
    while (!segment.empty()) {
        const std::uint8_t* counts = unsigned_bytes(take(segment, 17)) + 1;
        const int symbols = std::accumulate(counts, counts + 16, 0);
        if (symbols > 256) throw InputError("the JPEG has a damaged Huffman table");
        take(segment, symbols);
    }
}

/// Returns the number of components.
int check_jpeg_frame(std::uint8_t marker, std::string_view frame, std::size_t file_size) {
    if (marker > progressive_frame) {
        throw InputError(
            "is a lossless, hierarchical or arithmetic-coded JPEG, which is not supported");
    }
    if (big_endian(frame, 0, 1) != 8) throw InputError("is a 12-bit JPEG, which is not supported");
    // A block of 64 pixels takes a bit at least, and one of a subsampled channel covers more.
    check_claimed_size(big_endian(frame, 3, 2), big_endian(frame, 1, 2), file_size, 2 * 64 * 8);
    return static_cast<int>(big_endian(frame, 5, 1));
}

}  // namespace

StoredImage decode_jpeg(std::string_view bytes) {
    constexpr int max_scans = 256;  // each is a pass over all pixels, and may take but a few bytes
    constexpr auto icc_label = "ICC_PROFILE\0"sv;
    StoredImage stored;
    std::map<std::uint32_t, std::string_view> profile_pieces;
    int components = 0, scans = 0;
    std::string_view rest = bytes;
    for (std::uint8_t marker; (marker = take_jpeg_marker(rest)) != end_of_image;) {
        std::string_view segment = take(rest, big_endian(rest, 0, 2));
        take(segment, 2);
        if (marker == huffman_tables) {
            check_huffman_tables(segment);
        } else if (marker <= last_frame) {
            components = check_jpeg_frame(marker, segment, bytes.size());
        } else if (marker == start_of_scan) {
            ++scans;
        } else if (marker == exif_segment && segment.starts_with("Exif")) {
            stored.orientation = exif_orientation(segment);
        } else if (marker == icc_segment && segment.starts_with(icc_label)) {
            const std::string_view numbering = take(segment, icc_label.size() + 2);
            profile_pieces.emplace(big_endian(numbering, icc_label.size(), 1), segment);
        }
    }
    if (components == 0 || scans == 0) throw InputError("the JPEG holds no picture");
    if (scans > max_scans) {
        throw InputError(fmt::format("the JPEG has more scans than the limit of {}", max_scans));
    }

    // stb converts colours with SIMD only into four channels.
    stored.pixels = decode_with_stb(bytes, components == 1 ? 1 : 4);
    if (components == 4) {
        stored.color.assumption = "is CMYK, and is converted as if its inks were ideal";
    } else if (!profile_pieces.empty()) {
        std::string profile;
        for (const auto& [number, piece] : profile_pieces) profile += piece;
        stored.color = icc_color_space(profile);
        stored.color_is_for_pictures = true;
    }
    return stored;
}

}  // namespace pluck::output
