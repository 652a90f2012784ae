#include <algorithm>
#include <cmath>

#include <pluck/error.hpp>
#include <pluck/output/image_file.hpp>

#include "checks.hpp"
#include "targets.hpp"

namespace pluck::fuzz {

void images(std::string_view bytes) try {
    const auto file = std::as_bytes(std::span(bytes));
    const ByteImage texture = decode_texture_image(file, "image", TextureUse::color).image;
    const std::size_t count = std::size_t{4} * texture.width * texture.height;
    require(count > 0 && texture.rgba.size() == count, "a texture has the wrong size");
    const std::size_t finer = texture.rgba16.size() + texture.rgba_float.size();
    require(finer == 0 || finer == count, "a texture's finer form has the wrong size");
    require(std::ranges::all_of(texture.rgba_float, [](float v) { return std::isfinite(v); }),
            "a texel is not finite");
    if (count > 1 << 20) return;  // no other code would be reached, only more slowly

    const Image picture = decode_image(file, "image");
    require(picture.width() * picture.height() == texture.width * texture.height &&
                (picture.channels() == 4) == texture.has_alpha,
            "the picture and the texture differ");
} catch (const InputError& error) {
    const std::string_view message = error.what();
    require(message.starts_with("image: "), "a message does not name its file");
    require(message.find('\n') == std::string_view::npos, "a message has several lines");
}

}  // namespace pluck::fuzz
