#include <pluck/output/image_file.hpp>

#include <utility>

#include <pluck/internal/file.hpp>
#include <pluck/internal/image_names.hpp>

#include "formats/formats.hpp"

namespace pluck {
namespace {

using output::StoredImage;

/// Room for the largest image as four floats a pixel.
constexpr std::size_t max_image_file_bytes = max_image_pixels * 17;

StoredImage decode_named(std::span<const std::byte> bytes, std::string_view name,
                         std::string_view layer = {}) {
    try {
        return output::decode_stored({reinterpret_cast<const char*>(bytes.data()), bytes.size()},
                                     layer);
    } catch (const InputError& error) {
        throw InputError(fmt::format("{}: {}", name, error.what()));
    }
}

StoredImage read_stored(const std::filesystem::path& name) {
    const auto [file, layer] = split_layer_name(name);
    const std::string bytes = read_file(file, max_image_file_bytes);
    return decode_named(std::as_bytes(std::span(bytes)), file.string(), layer);
}

void add_assumptions(const StoredImage& stored, std::string_view name, bool with_color,
                     std::vector<std::string>& warnings) {
    const auto add = [&](std::string_view line) {
        warnings.push_back(fmt::format("{}: {}", name, line));
    };
    for (const std::string& line : stored.assumptions) add(line);
    if (with_color && !stored.color.assumption.empty()) add(stored.color.assumption);
}

TextureImage as_texture_image(StoredImage stored, std::string_view name, TextureUse use) {
    if (stored.color_is_for_pictures && !stored.color.is_srgb()) {
        stored.color = {.assumption = "is taken for sRGB: a JPEG texture's ICC profile is ignored"};
    }
    TextureImage texture{output::to_texture(stored, use)};
    add_assumptions(stored, name, use == TextureUse::color, texture.warnings);
    texture.suits_either_use = stored.color.is_srgb() && texture.image.rgba_float.empty();
    return texture;
}

ByteImage as_eight_bits(const StoredImage& stored) {
    ByteImage image = output::to_texture(stored, TextureUse::raw);
    return {image.width, image.height, std::move(image.rgba), image.has_alpha};
}

void encode_image(const Image& image, ImageFormat format, FileSink& sink) {
    switch (format) {
        case ImageFormat::png:
            return output::encode_png(image, sink);
        case ImageFormat::exr:
            return output::encode_exr(image, sink);
        case ImageFormat::pfm:
            return output::encode_pfm(image, sink);
        case ImageFormat::hdr:
            return output::encode_hdr(image, sink);
        case ImageFormat::jpeg:
            return output::encode_jpeg(image, sink);
    }
}

}  // namespace

Image read_image(const std::filesystem::path& file) {
    return output::to_picture(read_stored(file));
}

Image read_image(const std::filesystem::path& file, std::vector<std::string>& warnings) {
    StoredImage stored = read_stored(file);
    add_assumptions(stored, file.string(), true, warnings);
    return output::to_picture(std::move(stored));
}

Image decode_image(std::span<const std::byte> bytes, std::string_view name) {
    return output::to_picture(decode_named(bytes, name));
}

TextureImage read_texture_image(const std::filesystem::path& file, TextureUse use) {
    return as_texture_image(read_stored(file), file.string(), use);
}

TextureImage decode_texture_image(std::span<const std::byte> bytes, std::string_view name,
                                  TextureUse use) {
    return as_texture_image(decode_named(bytes, name), name, use);
}

ByteImage read_byte_image(const std::filesystem::path& file) {
    return as_eight_bits(read_stored(file));
}

ByteImage decode_byte_image(std::span<const std::byte> bytes, std::string_view name) {
    return as_eight_bits(decode_named(bytes, name));
}

void write_image(const std::filesystem::path& file, const Image& image) {
    check_size_for_file(file, image.width(), image.height());
    write_file(file, [&](FileSink& sink) { encode_image(image, image_format(file), sink); });
}

}  // namespace pluck
