// Reading and writing image files. Any number of threads may call these at once.
#pragma once

#include <cstddef>
#include <filesystem>
#include <span>
#include <string_view>

#include <pluck/output/image.hpp>

namespace pluck {

/// Reads PNG, JPEG, BMP, TGA, GIF, PNM, Radiance HDR, OpenEXR or PFM, told apart by content. The
/// last three are taken as linear and the others as sRGB, which is undone. Throws InputError for a
/// file that is missing, damaged, of another kind or beyond `check_image_size`.
Image read_image(const std::filesystem::path& file);

/// As `read_image`, for the bytes of a file. Messages call it `name`.
Image decode_image(std::span<const std::byte> bytes, std::string_view name);

/// As `read_image`, keeping eight bits a channel. Linear formats are clamped and encoded as sRGB.
ByteImage read_byte_image(const std::filesystem::path& file);

/// As `read_byte_image`, for the bytes of a file. Messages call it `name`.
ByteImage decode_byte_image(std::span<const std::byte> bytes, std::string_view name);

enum class ImageFormat {
    png,  ///< Eight-bit sRGB, clamped to [0, 1]; `tone_map` first to keep highlights.
    exr,  ///< 32-bit floats, exact.
    pfm,  ///< 32-bit floats, exact, without alpha.
    hdr,  ///< Radiance: eight bits a channel and a shared exponent, without alpha or negatives.
};

/// The format that the extension names, in any letter case. Throws InputError if it names none.
ImageFormat image_format(const std::filesystem::path& file);

/// Writes in `image_format(file)`, all at once: after an error or a kill, the file holds either its
/// old content or the new. Throws InputError for an empty image or a name that cannot be written,
/// and Error if the writing fails.
void write_image(const std::filesystem::path& file, const Image& image);

}  // namespace pluck
