#include "formats/common/phong.hpp"

#include <cmath>
#include <cstddef>

#include <pluck/accel/vec.hpp>

namespace pluck::scenes {

Rgb at_most(Rgb color, float limit) {
    return max_component(color) > limit ? color * (limit / max_component(color)) : color;
}

float roughness_of_exponent(double exponent) {
    return exponent >= 1000 ? 0 : unit_range(std::pow(2 / (std::max(exponent, 0.0) + 2), 0.25));
}

bool has_clear_texels(const ByteImage& image) {
    for (std::size_t i = alpha_channel; image.has_alpha && i < image.rgba.size(); i += 4) {
        if (image.rgba[i] < 128) return true;
    }
    return false;
}

bool looks_like_normals(const ByteImage& image) {
    // Where there are floats, the bytes are encoded as sRGB even for data.
    const auto at = [&](std::size_t i) -> double {
        return image.rgba_float.empty() ? image.rgba[i] : 255.0 * image.rgba_float[i];
    };
    Vec3d sum;
    for (std::size_t i = 0; i < image.rgba.size(); i += 4)
        sum += Vec3d{at(i), at(i + 1), at(i + 2)};
    const Vec3d mean = sum * (4.0 / image.rgba.size());
    return std::abs(mean.x - 128) < 32 && std::abs(mean.y - 128) < 32 && mean.z > 192;
}

void cut_out_clear_texels(Material& material) {
    const Texture& color = material.base_color_texture;
    if (!color || !has_clear_texels(*color.image)) return;
    material.opacity_texture = color;
    material.opacity_texture.channel = alpha_channel;
    if (material.opacity == 1) material.alpha_cutoff = 0.5f;
}

}  // namespace pluck::scenes
