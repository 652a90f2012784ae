// The image formats, to and from the bytes of a file. Decoders throw InputError with the cause
// alone; the caller adds the file's name.
#pragma once

#include <fmt/format.h>

#include <cstdint>
#include <string_view>

#include <pluck/error.hpp>
#include <pluck/internal/file.hpp>
#include <pluck/output/image.hpp>

#include "formats/bytes.hpp"
#include "pixels/stored_image.hpp"

namespace pluck::output {

/// Any format, told by its content. `layer` is for EXR, and may be empty.
StoredImage decode_stored(std::string_view bytes, std::string_view layer);

StoredImage decode_bmp(std::string_view bytes);
StoredImage decode_exr(std::string_view bytes, std::string_view layer);
StoredImage decode_hdr(std::string_view bytes);
StoredImage decode_jpeg(std::string_view bytes);
StoredImage decode_pfm(std::string_view bytes);
StoredImage decode_png(std::string_view bytes);
StoredImage decode_pnm(std::string_view bytes);
StoredImage decode_tga(std::string_view bytes);
StoredImage decode_webp(std::string_view bytes);
/// GIF, Photoshop and Softimage.
StoredImage decode_other_with_stb(std::string_view bytes);

/// TGA has no signature, only a header that makes sense or not.
bool looks_like_tga(std::string_view bytes);

/// Decodes to `channels` channels, or to those stored if that is 0. The caller checks the size.
StoredPixels decode_with_stb(std::string_view bytes, int channels);

/// That of an Exif block, or upright if it is damaged.
Orientation exif_orientation(std::string_view exif);

void encode_exr(const Image& image, FileSink& sink);
void encode_hdr(const Image& image, FileSink& sink);
void encode_jpeg(const Image& image, FileSink& sink);
void encode_pfm(const Image& image, FileSink& sink);
void encode_png(const Image& image, FileSink& sink);

/// Refuses the size in a header before anything is allocated for it, if it is beyond the limits or
/// beyond what `byte_count` bytes could hold with the format's compression at its best.
inline void check_claimed_size(std::int64_t width, std::int64_t height, std::size_t byte_count,
                               double most_pixels_per_byte) {
    check_image_size(width, height);
    // The slack is for the rounding of the ratio.
    const double most_pixels = static_cast<double>(byte_count) * most_pixels_per_byte + 0.5;
    if (static_cast<double>(width * height) > most_pixels) {
        throw InputError(fmt::format("is cut off or damaged: {} bytes cannot hold {}x{} pixels",
                                     byte_count, width, height));
    }
}

}  // namespace pluck::output
