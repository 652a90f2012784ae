#include "formats/obj/remapped_images.hpp"

#include <algorithm>
#include <vector>

#include <pluck/output/color.hpp>

namespace pluck::scenes {
namespace {

float linear_value(const ByteImage& image, std::size_t i, TextureUse use) {
    if (!image.rgba_float.empty()) return image.rgba_float[i];
    const float code = image.rgba16.empty() ? image.rgba[i] / 255.f : image.rgba16[i] / 65535.f;
    return use == TextureUse::color && i % 4 != 3 ? srgb_to_linear(code) : code;
}

}  // namespace

std::shared_ptr<const ByteImage> RemappedImages::get(const std::shared_ptr<const ByteImage>& image,
                                                     Range range) {
    const auto [entry, is_new] = variants_.try_emplace({image.get(), range});
    if (!is_new || texels_ + image->rgba.size() / 4 > max_texels) return entry->second;
    texels_ += image->rgba.size() / 4;

    std::vector<float> values(image->rgba.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
        values[i] = linear_value(*image, i, range.use);
        if (i % 4 == 3 && !range.with_alpha) continue;
        values[i] = std::clamp(range.base + range.gain * values[i], 0.0f, range.ceiling);
    }
    return entry->second = std::make_shared<const ByteImage>(ByteImage{
               image->width, image->height, image->rgba, image->has_alpha, {}, std::move(values)});
}

}  // namespace pluck::scenes
