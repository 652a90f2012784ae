#include "textures/texels.hpp"

#include <vector>

namespace pluck::renderer {
namespace {

std::vector<float> tabulate_srgb(int white) {
    std::vector<float> linear(white + 1);
    for (int code = 0; code <= white; ++code)
        linear[code] = srgb_to_linear(static_cast<float>(code) / static_cast<float>(white));
    return linear;
}

}  // namespace

TexelGrid texel_grid(const Texture& texture, bool color) {
    using enum TexelFormat;
    const ByteImage& image = *texture.image;
    const bool srgb = texture.encoding == Texture::Encoding::by_use
                          ? color
                          : texture.encoding == Texture::Encoding::srgb;
    if (!image.rgba_float.empty())
        return {image.rgba_float.data(), image.width, image.height, floats};
    if (!image.rgba16.empty())
        return {image.rgba16.data(), image.width, image.height, srgb ? srgb16 : linear16};
    return {image.rgba.data(), image.width, image.height, srgb ? srgb8 : linear8};
}

const float* srgb8_table() {
    static const std::vector<float> table = tabulate_srgb(0xFF);
    return table.data();
}

const float* srgb16_table() {
    static const std::vector<float> table = tabulate_srgb(0xFFFF);
    return table.data();
}

}  // namespace pluck::renderer
