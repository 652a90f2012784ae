// The image formats, to and from the bytes of a file. Decoders throw InputError with the cause
// alone; the caller adds the file's name.
#pragma once

#include <fmt/format.h>

#include <cstdint>
#include <string>
#include <string_view>

#include <pluck/error.hpp>
#include <pluck/output/image.hpp>

namespace pluck::output {

Image decode_pfm(std::string_view bytes);
std::string encode_pfm(const Image& image);

Image decode_exr(std::string_view bytes);
std::string encode_exr(const Image& image);

Image decode_hdr(std::string_view bytes);
std::string encode_hdr(const Image& image);

/// PNG, JPEG and the other sRGB formats that stb_image reads.
Image decode_srgb(std::string_view bytes);
ByteImage decode_srgb_bytes(std::string_view bytes);
std::string encode_png(const Image& image);

/// As many channels as `image`, or four: clamped, sRGB, and no longer multiplied by alpha.
std::vector<std::uint8_t> to_srgb_bytes(const Image& image, int channels);

/// Refuses the size in a header before anything is allocated for it.
inline void check_claimed_size(std::int64_t width, std::int64_t height, std::string_view bytes) {
    // Deflate at its best, 1032 to 1, on pixels of one bit.
    constexpr std::int64_t most_pixels_per_byte = 1032 * 8;
    check_image_size(width, height);
    if (width * height / most_pixels_per_byte > std::ssize(bytes)) {
        throw InputError(fmt::format("is cut off or damaged: {} bytes cannot hold {}x{} pixels",
                                     bytes.size(), width, height));
    }
}

}  // namespace pluck::output
