#include "formats/gltf/textures.hpp"

#include <cmath>
#include <vector>

#include <fmt/format.h>

namespace pluck::gltf {
namespace {

Wrap wrap_of(int mode) {
    if (mode == TINYGLTF_TEXTURE_WRAP_CLAMP_TO_EDGE) return Wrap::clamp;
    return mode == TINYGLTF_TEXTURE_WRAP_MIRRORED_REPEAT ? Wrap::mirror : Wrap::repeat;
}

/// A positive rotation turns +u towards -v, which is counter-clockwise since v runs down.
UvTransform uv_transform(const tinygltf::Value& transform) {
    const std::vector<double> offset = numbers_or(member(transform, "offset"), {0, 0});
    const std::vector<double> scale = numbers_or(member(transform, "scale"), {1, 1});
    const double angle = number_or(member(transform, "rotation"), 0);
    const double c = std::cos(angle), s = std::sin(angle);
    return {{bounded(c * scale[0]), bounded(-s * scale[0])},
            {bounded(s * scale[1]), bounded(c * scale[1])},
            {bounded(offset[0]), bounded(offset[1])}};
}

}  // namespace

std::optional<std::uint8_t> TextureReader::slot_for(int set) const {
    if (set == uv_sets_[0]) return 0;
    if (set == uv_sets_[1] || (prefers_second_ && uv_sets_[1] < 0)) return 1;
    if (uv_sets_[0] < 0) return 0;
    if (uv_sets_[1] < 0) return 1;
    return std::nullopt;
}

Texture TextureReader::read(int index, int set, const tinygltf::Value& transform,
                            std::uint8_t channel) {
    if (index < 0) return {};
    set = static_cast<int>(number_or(member(transform, "texCoord"), set));
    const std::optional<std::uint8_t> slot = slot_for(set);
    if (!slot) {
        asset_.warn(fmt::format(
            "textures[{}] is left out of a material that has two other sets of coordinates",
            index));
        return {};
    }
    Texture texture{.image = asset_.image_of_texture(index),
                    .transform = uv_transform(transform),
                    .channel = channel,
                    .uv_set = *slot};
    const tinygltf::Texture& entry = asset_.model().textures[index];
    if (!texture && entry.source < 0) return {};
    if (texture) uv_sets_[*slot] = set;
    if (entry.sampler < 0) return texture;

    const tinygltf::Sampler& sampler = asset_.model().samplers[entry.sampler];
    texture.wrap_u = wrap_of(sampler.wrapS);
    texture.wrap_v = wrap_of(sampler.wrapT);
    texture.nearest = sampler.magFilter == TINYGLTF_TEXTURE_FILTER_NEAREST;
    texture.mipmaps = sampler.minFilter != TINYGLTF_TEXTURE_FILTER_NEAREST &&
                      sampler.minFilter != TINYGLTF_TEXTURE_FILTER_LINEAR;
    return texture;
}

}  // namespace pluck::gltf
