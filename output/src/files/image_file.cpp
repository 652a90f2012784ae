#include <pluck/output/image_file.hpp>

#include <climits>

#include <pluck/internal/file.hpp>

#include "files/codecs.hpp"

namespace pluck {
namespace {

/// Room for the largest image as four floats a pixel.
constexpr std::size_t max_image_file_bytes = max_image_pixels * 17;

using Decoder = Image (*)(std::string_view);

Decoder find_decoder(std::string_view bytes) {
    if (bytes.empty()) throw InputError("is empty");
    if (bytes.starts_with("version https://git-lfs")) {
        throw InputError("is a Git LFS pointer; fetch the image with 'git lfs pull'");
    }
    if (bytes.starts_with("PF") || bytes.starts_with("Pf")) return output::decode_pfm;
    if (bytes.starts_with("\x76\x2F\x31\x01")) return output::decode_exr;
    if (bytes.size() > INT_MAX) throw InputError("is beyond the 2 GB limit of its format");
    return bytes.starts_with("#?") ? output::decode_hdr : output::decode_srgb;
}

Image decode_as_floats(std::string_view bytes) {
    return find_decoder(bytes)(bytes);
}

ByteImage decode_as_bytes(std::string_view bytes) {
    const Decoder decode = find_decoder(bytes);
    if (decode == output::decode_srgb) return output::decode_srgb_bytes(bytes);
    const Image image = decode(bytes);
    return {image.width(), image.height(), output::to_srgb_bytes(image, 4), image.channels() == 4};
}

template <class Decode>
auto decode_named(Decode decode, std::span<const std::byte> bytes, std::string_view name) {
    try {
        return decode({reinterpret_cast<const char*>(bytes.data()), bytes.size()});
    } catch (const InputError& error) {
        throw InputError(fmt::format("{}: {}", name, error.what()));
    }
}

std::string encode_image(const Image& image, ImageFormat format) {
    switch (format) {
        case ImageFormat::exr:
            return output::encode_exr(image);
        case ImageFormat::pfm:
            return output::encode_pfm(image);
        case ImageFormat::hdr:
            return output::encode_hdr(image);
        case ImageFormat::png:
            break;
    }
    return output::encode_png(image);
}

}  // namespace

Image decode_image(std::span<const std::byte> bytes, std::string_view name) {
    return decode_named(decode_as_floats, bytes, name);
}

ByteImage decode_byte_image(std::span<const std::byte> bytes, std::string_view name) {
    return decode_named(decode_as_bytes, bytes, name);
}

Image read_image(const std::filesystem::path& file) {
    const std::string bytes = read_file(file, max_image_file_bytes);
    return decode_image(std::as_bytes(std::span(bytes)), file.string());
}

ByteImage read_byte_image(const std::filesystem::path& file) {
    const std::string bytes = read_file(file, max_image_file_bytes);
    return decode_byte_image(std::as_bytes(std::span(bytes)), file.string());
}

ImageFormat image_format(const std::filesystem::path& file) {
    std::string extension = file.extension();
    for (char& letter : extension) letter += letter >= 'A' && letter <= 'Z' ? 'a' - 'A' : 0;
    if (extension == ".png") return ImageFormat::png;
    if (extension == ".exr") return ImageFormat::exr;
    if (extension == ".pfm") return ImageFormat::pfm;
    if (extension == ".hdr") return ImageFormat::hdr;
    throw InputError(fmt::format("cannot write {}: the name must end in .png, .exr, .pfm or .hdr",
                                 file.string()));
}

void write_image(const std::filesystem::path& file, const Image& image) {
    check_image_size(image.width(), image.height());
    write_file(file, encode_image(image, image_format(file)));
}

}  // namespace pluck
