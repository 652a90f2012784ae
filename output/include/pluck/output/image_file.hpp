// Reading and writing image files. Any number of threads may call these at once.
#pragma once

#include <cstddef>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <pluck/output/image.hpp>

namespace pluck {

/// Reads PNG, JPEG, WebP, BMP, TGA, GIF, PNM, Radiance HDR, OpenEXR or PFM, told apart by content,
/// upright and in linear sRGB, as far as the file says how. One that does not say is sRGB, or
/// linear if it holds floats. "FILE.exr:LAYER" names a layer or channel. Throws InputError for a
/// file that is missing, damaged, of another kind or beyond `check_image_size`.
Image read_image(const std::filesystem::path& file);

/// As above, and adds a line to `warnings` for each thing that had to be assumed.
Image read_image(const std::filesystem::path& file, std::vector<std::string>& warnings);

/// As `read_image`, for the bytes of a file. Messages call it `name`.
Image decode_image(std::span<const std::byte> bytes, std::string_view name);

enum class TextureUse {
    /// Brought from the colour space that the file names into sRGB. A JPEG is taken for sRGB.
    color,
    /// The numbers as they are stored: for normals, heights, masks and other data, and for every
    /// image of a glTF file, whose specification has colour spaces ignored.
    raw,
};

struct TextureImage {
    ByteImage image;
    /// A line for each thing that had to be assumed.
    std::vector<std::string> warnings;
    /// Whether the other `TextureUse` gives the same image, as it does for most files.
    bool suits_either_use = true;
};

/// Reads what `read_image` reads, as a texture: with all the precision that the file has, and
/// without regard to its Exif orientation. Throws as `read_image`.
TextureImage read_texture_image(const std::filesystem::path& file, TextureUse use);

/// As `read_texture_image`, for the bytes of a file. Messages call it `name`.
TextureImage decode_texture_image(std::span<const std::byte> bytes, std::string_view name,
                                  TextureUse use);

/// As `read_texture_image`, keeping only `rgba`. Integers are raw, and floats are clamped and
/// encoded as sRGB.
ByteImage read_byte_image(const std::filesystem::path& file);

/// As `read_byte_image`, for the bytes of a file. Messages call it `name`.
ByteImage decode_byte_image(std::span<const std::byte> bytes, std::string_view name);

enum class ImageFormat {
    png,   ///< Eight-bit sRGB, clamped to [0, 1]; `tone_map` first to keep highlights.
    exr,   ///< 32-bit floats, exact.
    pfm,   ///< 32-bit floats, exact, without alpha.
    hdr,   ///< Radiance: eight bits a channel and a shared exponent, without alpha or negatives.
    jpeg,  ///< As PNG, but lossy, without alpha, and at most 65535 pixels a side.
};

/// The format that the extension names, in any letter case. Throws InputError if it names none.
ImageFormat image_format(const std::filesystem::path& file);

/// Writes in `image_format(file)`, all at once: after an error or a kill, the file holds either its
/// old content or the new. Throws InputError for an empty image or a name that cannot be written,
/// and Error if the writing fails.
void write_image(const std::filesystem::path& file, const Image& image);

}  // namespace pluck
