// Reading JPEG. The segments are followed here, and stb decodes the pixels.
#include <map>

#include "formats/formats.hpp"
#include "formats/jpeg_structure.hpp"

namespace pluck::output {
namespace {

using namespace std::string_view_literals;

enum JpegMarker : std::uint8_t {
    baseline_frame = 0xC0,
    progressive_frame = 0xC2,
    huffman_tables = 0xC4,
    last_frame = 0xCF,
    first_restart = 0xD0,
    last_restart = 0xD7,
    start_of_image = 0xD8,
    end_of_image = 0xD9,
    start_of_scan = 0xDA,
    quantization_tables = 0xDB,
    restart_interval = 0xDD,
    exif_segment = 0xE1,
    icc_segment = 0xE2,
};

/// Skips coded pixels and padding.
std::uint8_t take_jpeg_marker(std::string_view& bytes) {
    while (true) {
        take_until(bytes, '\xFF');
        const auto marker = static_cast<std::uint8_t>(big_endian(bytes, 0, 1));
        if (marker < baseline_frame || marker == start_of_image || marker == 0xFF) continue;
        bytes.remove_prefix(1);
        return marker;
    }
}

}  // namespace

StoredImage decode_jpeg(std::string_view bytes) {
    constexpr auto icc_label = "ICC_PROFILE\0"sv;
    StoredImage stored;
    std::map<std::uint32_t, std::string_view> profile_pieces;
    JpegStructure structure;
    std::string_view rest = bytes;
    for (std::uint8_t marker; (marker = take_jpeg_marker(rest)) != end_of_image;) {
        if (marker >= first_restart && marker <= last_restart) {
            structure.add_restart();
            continue;
        }
        std::string_view segment = take(rest, big_endian(rest, 0, 2));
        take(segment, 2);
        if (marker <= progressive_frame) {
            structure.add_frame(segment, marker == progressive_frame, bytes.size());
        } else if (marker == huffman_tables) {
            structure.add_huffman_tables(segment);
        } else if (marker <= last_frame) {
            throw InputError(
                "is a lossless, hierarchical or arithmetic-coded JPEG, which is not supported");
        } else if (marker == quantization_tables) {
            structure.add_quantization_tables(segment);
        } else if (marker == restart_interval) {
            structure.set_restart_interval(segment);
        } else if (marker == start_of_scan) {
            structure.add_scan(segment);
        } else if (marker == exif_segment && segment.starts_with("Exif")) {
            stored.orientation = exif_orientation(segment);
        } else if (marker == icc_segment && segment.starts_with(icc_label)) {
            const std::string_view numbering = take(segment, icc_label.size() + 2);
            profile_pieces.emplace(big_endian(numbering, icc_label.size(), 1), segment);
        }
    }
    structure.check_complete();

    const std::size_t components = structure.component_count();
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
