// The textures of one glTF material, with their samplers, transforms and coordinates.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include <pluck/scenes/texture.hpp>

#include "formats/gltf/asset.hpp"

namespace pluck::gltf {

/// For a shape's `uvs` and `second_uvs`, the n of the TEXCOORD_n that goes there, or -1.
using UvSets = std::array<int, 2>;

/// The first texture that is read decides which coordinates are the shape's first.
class TextureReader {
public:
    explicit TextureReader(Asset& asset) : asset_(asset) {}

    /// For one of tinygltf's kinds of texture info. An absent one gives an absent texture.
    template <class Info>
    Texture read(const Info& info, std::uint8_t channel = 0) {
        return read(info.index, info.texCoord, extension(info.extensions, "KHR_texture_transform"),
                    channel);
    }

    /// For a texture info within an extension.
    Texture read(const tinygltf::Value& info, std::uint8_t channel = 0) {
        return read(index_or_none(member(info, "index")),
                    static_cast<int>(number_or(member(info, "texCoord"), 0)),
                    member(member(info, "extensions"), "KHR_texture_transform"), channel);
    }

    /// From now on, other coordinates than the first become the second, even if there are no first.
    /// Checkpoints of release 1.0 hold a hash of the first.
    void prefer_second_set() { prefers_second_ = true; }

    const UvSets& uv_sets() const { return uv_sets_; }

private:
    Texture read(int index, int set, const tinygltf::Value& transform, std::uint8_t channel);
    std::optional<std::uint8_t> slot_for(int set) const;

    Asset& asset_;
    UvSets uv_sets_{-1, -1};
    bool prefers_second_ = false;
};

}  // namespace pluck::gltf
