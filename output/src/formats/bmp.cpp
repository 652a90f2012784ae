// Reading Windows and OS/2 bitmaps. stb lacks their run lengths, wide fields and colour spaces.
#include <cstdlib>

#include "formats/formats.hpp"
#include "formats/packed_pixels.hpp"

namespace pluck::output {
namespace {

constexpr std::size_t bmp_file_header_size = 14;

enum BmpCompression : std::uint32_t {
    bmp_plain,
    bmp_rle8,
    bmp_rle4,
    bmp_fields,
    bmp_alpha_fields = 6
};

struct BmpHeader {
    /// The information header, whose size tells its version.
    std::string_view info;
    std::int64_t width = 0, height = 0;
    bool is_top_down = false;
    std::size_t bits = 0;
    std::uint32_t compression = bmp_plain;
    ChannelMasks masks = bgr_888;
    std::array<std::uint32_t, 256> palette{};
    std::string_view pixels;

    bool has_runs() const { return compression == bmp_rle8 || compression == bmp_rle4; }
    int row(std::int64_t line) const {
        return static_cast<int>(is_top_down ? line : height - 1 - line);
    }
};

BmpHeader read_bmp_header(std::string_view bytes) {
    BmpHeader header;
    const std::string_view info = header.info =
        slice(bytes, bmp_file_header_size, little_endian(bytes, bmp_file_header_size, 4));
    const bool is_os2 = info.size() == 12;
    const std::size_t field = is_os2 ? 2 : 4;
    header.width = static_cast<std::int32_t>(little_endian(info, 4, field));
    header.height = static_cast<std::int32_t>(little_endian(info, 4 + field, field));
    header.is_top_down = header.height < 0;
    header.height = std::abs(header.height);
    const std::size_t bits = header.bits = little_endian(info, 6 + 2 * field, 2);
    const std::uint32_t compression = header.compression =
        info.size() >= 20 ? little_endian(info, 16, 4) : 0;

    const bool has_fields = compression == bmp_fields || compression == bmp_alpha_fields;
    const bool is_known =
        has_fields ? bits == 16 || bits == 32
        : header.has_runs()
            ? bits == (compression == bmp_rle8 ? 8 : 4)
            : compression == bmp_plain && (bits == 24 || (bits <= 32 && std::has_single_bit(bits)));
    if (!is_known) {
        throw InputError(fmt::format(
            "a BMP of {} bits a pixel with compression {} is not supported", bits, compression));
    }
    header.masks = bits == 16 ? bgr_555 : bits == 32 && !has_fields ? bgra_8888 : bgr_888;
    if (has_fields) {
        const int count = info.size() >= 56 || compression == bmp_alpha_fields ? 4 : 3;
        for (int i = 0; i < count; ++i)
            header.masks[i] = little_endian(bytes, bmp_file_header_size + 40 + 4 * i, 4);
    }

    header.pixels = bytes;
    std::string_view palette = take(header.pixels, little_endian(bytes, 10, 4));
    take(palette, bmp_file_header_size + info.size());
    const std::size_t entry_size = is_os2 ? 3 : 4;
    for (std::size_t i = 0; i < std::min(palette.size() / entry_size, header.palette.size()); ++i) {
        header.palette[i] = little_endian(palette, i * entry_size, 3);
    }
    return header;
}

std::uint32_t bmp_palette_color(const BmpHeader& header, std::string_view indices, std::size_t i) {
    const std::size_t bit = i * header.bits;
    return header.palette[big_endian(indices, bit / 8, 1) >> (8 - header.bits - bit % 8) &
                          ((1u << header.bits) - 1)];
}

template <class Code>
Raster<Code> read_bmp_rows(const BmpHeader& header) {
    const std::size_t width = header.width, bits = header.bits,
                      stride = (width * bits + 31) / 32 * 4;
    const ChannelMasks masks = header.masks;
    auto raster = Raster<Code>::allocate(static_cast<int>(width), static_cast<int>(header.height),
                                         4, masks[3] != 0);
    for (int line = 0; line < raster.height; ++line) {
        const std::string_view row = slice(header.pixels, line * stride, (width * bits + 7) / 8);
        Code* out = raster.row(header.row(line));
        for (std::size_t x = 0; x < width; ++x, out += 4) {
            // Constant masks make the usual depths quick.
            if (bits <= 8) {
                unpack_pixel(bmp_palette_color(header, row, x), bgr_888, out);
            } else if (bits == 24) {
                unpack_pixel(little_endian(row, 3 * x, 3), bgr_888, out);
            } else if (header.compression == bmp_plain && bits == 32) {
                unpack_pixel(little_endian(row, 4 * x, 4), bgra_8888, out);
            } else {
                unpack_pixel(little_endian(row, x * bits / 8, bits / 8), masks, out);
            }
        }
    }
    drop_empty_alpha(raster);
    return raster;
}

/// Pixels that the runs skip are black.
Raster8 read_bmp_runs(const BmpHeader& header) {
    enum Escape : std::uint8_t { end_of_line, end_of_bitmap, jump };
    Raster8 raster = Raster8::allocate(static_cast<int>(header.width),
                                       static_cast<int>(header.height), 4, false);
    std::ranges::fill(raster.all(), 0);
    std::string_view rest = header.pixels;
    for (std::int64_t x = 0, line = 0; line < header.height;) {
        const auto put = [&](std::string_view indices, std::size_t i) {
            if (x >= header.width) return;
            unpack_pixel(bmp_palette_color(header, indices, i), bgr_888,
                         raster.row(header.row(line)) + 4 * x++);
        };
        const std::string_view pair = take(rest, 2);
        const std::size_t count = big_endian(pair, 0, 1), code = big_endian(pair, 1, 1);
        if (count > 0) {
            for (std::size_t i = 0; i < count; ++i) put(pair.substr(1), i % (8 / header.bits));
        } else if (code == end_of_line) {
            x = 0;
            ++line;
        } else if (code == end_of_bitmap) {
            break;
        } else if (code == jump) {
            x += big_endian(take(rest, 1), 0, 1);
            line += big_endian(take(rest, 1), 0, 1);
        } else {
            const std::string_view indices = take(rest, (code * header.bits + 15) / 16 * 2);
            for (std::size_t i = 0; i < code; ++i) put(indices, i);
        }
    }
    return raster;
}

ColorSpace bmp_color_space(std::string_view bytes, std::string_view info) {
    constexpr std::size_t version_4_size = 108, version_5_size = 124;
    if (info.size() < version_4_size) return {};
    const std::string_view kind = slice(info, 56, 4);  // a word, backwards
    if (kind == "KNIL")
        return {.assumption = "its ICC profile is in another file; sRGB is assumed"};
    if (kind == "DEBM" && info.size() >= version_5_size) {
        const std::size_t start = bmp_file_header_size + little_endian(info, 112, 4);
        return icc_color_space(
            bytes.substr(std::min(start, bytes.size()), little_endian(info, 116, 4)));
    }
    // Writers fill the fields of the calibrated kind in ways that contradict each other.
    const bool is_calibrated = little_endian(kind, 0, 4) == 0 && little_endian(info, 96, 4) != 0;
    return {.assumption = is_calibrated ? "its calibration is ignored; sRGB is assumed" : ""};
}

}  // namespace

StoredImage decode_bmp(std::string_view bytes) {
    const BmpHeader header = read_bmp_header(bytes);
    // A run is 255 pixels in two bytes, and jumps skip more.
    check_claimed_size(header.width, header.height, header.pixels.size(),
                       header.has_runs() ? 1024 : 8.0 / static_cast<double>(header.bits));
    const bool is_wide = std::ranges::any_of(
        header.masks, [](std::uint32_t mask) { return std::popcount(mask) > 8; });
    StoredImage stored{.color = bmp_color_space(bytes, header.info)};
    if (is_wide) {
        stored.pixels = read_bmp_rows<std::uint16_t>(header);
    } else {
        stored.pixels =
            header.has_runs() ? read_bmp_runs(header) : read_bmp_rows<std::uint8_t>(header);
    }
    return stored;
}

}  // namespace pluck::output
