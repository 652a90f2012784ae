// What the name of an image file says.
#pragma once

#include <filesystem>
#include <string>

#include <pluck/output/image_file.hpp>

namespace pluck {

struct LayerName {
    std::filesystem::path file;
    /// Empty if none is named.
    std::string layer;
};

/// Splits "FILE.exr:LAYER", unless a file has that whole name.
LayerName split_layer_name(const std::filesystem::path& name);

/// Whether it holds what a display shows, from 0 to 1, and not radiance.
constexpr bool is_display_format(ImageFormat format) {
    return format == ImageFormat::png || format == ImageFormat::jpeg;
}

/// Throws InputError unless `image_format(file)` can hold a picture of this size.
void check_size_for_file(const std::filesystem::path& file, int width, int height);

}  // namespace pluck
