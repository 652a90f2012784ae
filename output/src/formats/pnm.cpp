// Netpbm: bitmaps, grey maps and pixmaps as text (P1 to P3) or binary (P4 to P6), and PAM (P7).
#include <cstring>

#include "formats/formats.hpp"
#include "formats/words.hpp"

namespace pluck::output {
namespace {

struct PnmHeader {
    int width = 0, height = 0, channels = 1;
    std::uint32_t maxval = 1;
    bool is_text = false;
    /// One bit a pixel, and 1 is black.
    bool is_bitmap = false;
};

PnmHeader take_pam_header(std::string_view& bytes) {
    PnmHeader header;
    for (std::string_view key; (key = take_word(bytes)) != "ENDHDR";) {
        if (key == "WIDTH") header.width = take_number<int>(bytes, "the width");
        if (key == "HEIGHT") header.height = take_number<int>(bytes, "the height");
        if (key == "DEPTH") header.channels = take_number<int>(bytes, "the depth");
        if (key == "MAXVAL") header.maxval = take_number<std::uint32_t>(bytes, "the maxval");
        if (key == "CMYK") throw InputError("is a CMYK PAM, which is not supported");
    }
    if (header.channels < 1 || header.channels > 4)
        throw InputError("the PAM's depth is not 1 to 4");
    return header;
}

PnmHeader take_pnm_header(std::string_view& bytes) {
    const int kind = take(bytes, 2)[1] - '0';
    if (kind == 7) return take_pam_header(bytes);
    PnmHeader header{
        .channels = kind % 3 == 0 ? 3 : 1, .is_text = kind <= 3, .is_bitmap = kind % 3 == 1};
    header.width = take_number<int>(bytes, "the width");
    header.height = take_number<int>(bytes, "the height");
    if (!header.is_bitmap) header.maxval = take_number<std::uint32_t>(bytes, "the maxval");
    return header;
}

std::uint32_t take_text_sample(std::string_view& text, bool is_bitmap) {
    if (!is_bitmap) return take_number<std::uint32_t>(text, "a sample");
    skip_blanks(text);
    std::string_view digit = take(text, 1);  // they need no blank between them
    return take_number<std::uint32_t>(digit, "a sample");
}

template <class Code>
Raster<Code> read_pnm_samples(const PnmHeader& header, std::string_view bytes) {
    const std::size_t samples = static_cast<std::size_t>(header.width) * header.channels;
    const std::size_t sample_size = header.maxval > 255 ? 2 : 1;
    const std::size_t row_size = header.is_bitmap ? (samples + 7) / 8 : samples * sample_size;
    if (!header.is_text) bytes = pixels_after_header(bytes, row_size * header.height);
    auto raster = Raster<Code>::allocate(header.width, header.height, header.channels,
                                         header.channels % 2 == 0);
    if (!header.is_text && header.maxval == 255) {
        std::memcpy(raster.row(0), bytes.data(), bytes.size());
        return raster;
    }
    for (int y = 0; y < header.height; ++y) {
        const std::string_view row = take(bytes, header.is_text ? 0 : row_size);
        for (std::size_t i = 0; i < samples; ++i) {
            std::uint32_t value = header.is_text ? take_text_sample(bytes, header.is_bitmap)
                                  : header.is_bitmap
                                      ? big_endian(row, i / 8, 1) >> (7 - i % 8) & 1
                                      : big_endian(row, i * sample_size, sample_size);
            if (value > header.maxval) {
                throw InputError(fmt::format("row {} has the sample {}, above the maxval of {}",
                                             y + 1, value, header.maxval));
            }
            if (header.is_bitmap) value ^= 1;
            raster.row(y)[i] =
                static_cast<Code>((value * raster.white + header.maxval / 2) / header.maxval);
        }
    }
    return raster;
}

}  // namespace

StoredImage decode_pnm(std::string_view bytes) {
    const PnmHeader header = take_pnm_header(bytes);
    if (header.maxval < 1 || header.maxval > 65535)
        throw InputError("the maxval is not 1 to 65535");
    check_claimed_size(header.width, header.height, bytes.size(),
                       header.is_bitmap ? 8 : 1.0 / header.channels);
    if (255 % header.maxval == 0) return {read_pnm_samples<std::uint8_t>(header, bytes)};
    return {read_pnm_samples<std::uint16_t>(header, bytes)};
}

}  // namespace pluck::output
