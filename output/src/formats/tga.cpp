// Reading Truevision TGA 2.0. stb ignores what its header says of direction, alpha and gamma.
#include <cstring>
#include <utility>

#include "formats/formats.hpp"
#include "formats/packed_pixels.hpp"

namespace pluck::output {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t tga_header_size = 18;

struct TgaHeader {
    enum Kind : std::uint8_t { indexed = 1, true_color, grey };

    explicit TgaHeader(std::string_view bytes)
        : id_size(little_endian(bytes, 0, 1)),
          palette_type(little_endian(bytes, 1, 1)),
          kind(little_endian(bytes, 2, 1) & ~8u),
          has_runs((bytes[2] & 8) != 0),
          palette_start(little_endian(bytes, 3, 2)),
          palette_size(palette_type == 0 ? 0 : little_endian(bytes, 5, 2)),
          palette_bits(little_endian(bytes, 7, 1)),
          width(static_cast<int>(little_endian(bytes, 12, 2))),
          height(static_cast<int>(little_endian(bytes, 14, 2))),
          bits(little_endian(bytes, 16, 1)),
          alpha_bits(little_endian(bytes, 17, 1) & 15),
          from_right((bytes[17] & 16) != 0),
          from_top((bytes[17] & 32) != 0) {}

    std::uint32_t color_bits() const { return kind == indexed ? palette_bits : bits; }

    ChannelMasks masks() const {
        if (color_bits() == 8) return {0xFF, 0xFF, 0xFF, 0};
        if (kind == grey) return {0xFF, 0xFF, 0xFF, 0xFF00};
        if (color_bits() == 16 && alpha_bits > 0)
            return {bgr_555[0], bgr_555[1], bgr_555[2], 0x8000};
        return color_bits() == 32 ? bgra_8888 : color_bits() == 24 ? bgr_888 : bgr_555;
    }

    std::uint32_t id_size, palette_type, kind;
    bool has_runs;
    std::uint32_t palette_start, palette_size, palette_bits;
    int width, height;
    std::uint32_t bits, alpha_bits;
    bool from_right, from_top;
};

Raster8 read_tga_pixels(const TgaHeader& header, std::string_view bytes) {
    const std::size_t pixel_size = (header.bits + 7) / 8,
                      entry_size = (header.palette_bits + 7) / 8;
    take(bytes, tga_header_size + header.id_size);
    const std::string_view palette = take(bytes, header.palette_size * entry_size);
    const auto size = static_cast<double>(pixel_size);
    check_claimed_size(header.width, header.height, bytes.size(),
                       header.has_runs ? 128 / (size + 1) : 1 / size);

    const ChannelMasks masks = header.masks();
    const auto take_pixel = [&](std::uint8_t* rgba) {
        if (header.bits == 24)
            return unpack_pixel(little_endian(take(bytes, 3), 0, 3), bgr_888, rgba);
        if (header.bits == 32)
            return unpack_pixel(little_endian(take(bytes, 4), 0, 4), bgra_8888, rgba);
        std::uint32_t value = little_endian(take(bytes, pixel_size), 0, pixel_size);
        if (header.kind == TgaHeader::indexed) {
            const std::uint32_t entry = value - header.palette_start;
            value = entry < header.palette_size
                        ? little_endian(palette, entry * entry_size, entry_size)
                        : 0;
        }
        unpack_pixel(value, masks, rgba);
    };

    const int channels = header.color_bits() == 8 ? 1 : 4;
    Raster8 raster = Raster8::allocate(header.width, header.height, channels, masks[3] != 0);
    std::array<std::uint8_t, 4> pixel{};
    std::uint32_t left_in_packet = 0;  // a packet may go on into the next row
    bool repeats = false;
    for (int line = 0; line < header.height; ++line) {
        std::uint8_t* row = raster.row(header.from_top ? line : header.height - 1 - line);
        for (int x = 0; x < header.width; ++x) {
            const bool starts_packet = header.has_runs && left_in_packet-- == 0;
            if (starts_packet) {
                const std::uint32_t code = little_endian(take(bytes, 1), 0, 1);
                repeats = code >= 128;
                left_in_packet = code % 128;
            }
            if (starts_packet || !repeats) take_pixel(pixel.data());
            const int column = header.from_right ? header.width - 1 - x : x;
            if (channels == 1) row[column] = pixel[0];
            if (channels == 4) std::memcpy(row + 4 * column, pixel.data(), 4);
        }
    }
    return raster;
}

/// Empty if the footer points to none.
std::string_view tga_extension(std::string_view bytes) {
    constexpr std::size_t footer_size = 26, extension_size = 495;
    if (bytes.size() < footer_size + extension_size || !bytes.ends_with("TRUEVISION-XFILE.\0"sv))
        return {};
    const std::size_t start = little_endian(bytes, bytes.size() - footer_size, 4);
    return start == 0 || start > bytes.size() - extension_size
               ? ""sv
               : bytes.substr(start, extension_size);
}

}  // namespace

bool looks_like_tga(std::string_view bytes) {
    if (bytes.size() < tga_header_size) return false;
    const TgaHeader header(bytes);
    const std::uint32_t color = header.color_bits();
    const bool has_small_pixels = header.bits == 8 || header.bits == 16;
    const bool has_colors = color == 8 || color == 15 || color == 16 || color == 24 || color == 32;
    return header.palette_type <= 1 && has_colors &&
           (header.kind == TgaHeader::true_color ||
            (header.kind == TgaHeader::grey && has_small_pixels) ||
            (header.kind == TgaHeader::indexed && has_small_pixels && header.palette_size > 0));
}

StoredImage decode_tga(std::string_view bytes) {
    constexpr std::uint32_t straight_alpha = 3, premultiplied_alpha = 4;
    const TgaHeader header(bytes);
    Raster8 raster = read_tga_pixels(header, bytes);
    StoredImage stored;
    if (const std::string_view extension = tga_extension(bytes); !extension.empty()) {
        const double numerator = little_endian(extension, 478, 2),
                     denominator = little_endian(extension, 480, 2);
        if (numerator != 0 && denominator != 0) stored.color.set_gamma(numerator / denominator);
        const std::uint32_t attributes = little_endian(extension, 494, 1);
        raster.has_alpha &= attributes >= straight_alpha;
        if (raster.has_alpha && attributes == premultiplied_alpha) unpremultiply(raster);
    } else if (raster.has_alpha && header.alpha_bits == 0) {
        // Old writers declare no alpha, and store it all the same.
        raster.has_alpha = !has_uniform_alpha(raster);
        if (raster.has_alpha)
            stored.assumptions.emplace_back(
                "declares no alpha, but its fourth channel varies and is taken for it");
    } else if (header.kind != TgaHeader::grey && header.color_bits() == 16) {
        drop_empty_alpha(raster);
    }
    stored.pixels = std::move(raster);
    return stored;
}

}  // namespace pluck::output
