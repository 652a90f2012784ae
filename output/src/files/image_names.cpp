#include <pluck/internal/image_names.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <system_error>

#include <pluck/error.hpp>

#include "formats/bytes.hpp"

namespace pluck {

LayerName split_layer_name(const std::filesystem::path& name) {
    constexpr std::string_view extension = ".exr";
    const std::string& text = name.native();
    const std::size_t found = output::lower_case(text).rfind(".exr:");
    std::error_code ignored;
    if (found == std::string::npos || exists(name, ignored)) return {name};
    const std::size_t colon = found + extension.size();
    return {text.substr(0, colon), text.substr(colon + 1)};
}

ImageFormat image_format(const std::filesystem::path& file) {
    const std::string extension = output::lower_case(file.extension());
    if (extension == ".png") return ImageFormat::png;
    if (extension == ".exr") return ImageFormat::exr;
    if (extension == ".pfm") return ImageFormat::pfm;
    if (extension == ".hdr") return ImageFormat::hdr;
    if (extension == ".jpg" || extension == ".jpeg") return ImageFormat::jpeg;
    throw InputError(fmt::format(
        "cannot write {}: the name must end in .png, .exr, .pfm, .hdr or .jpg", file.string()));
}

void check_size_for_file(const std::filesystem::path& file, int width, int height) {
    constexpr int max_jpeg_side = 65535;
    check_image_size(width, height);
    if (image_format(file) == ImageFormat::jpeg && std::max(width, height) > max_jpeg_side) {
        throw InputError(fmt::format("cannot write {}: JPEG's limit is {} pixels a side",
                                     file.string(), max_jpeg_side));
    }
}

}  // namespace pluck
