// The textures that a material's BSDF and shading normals depend on, each under a fixed name.
#pragma once

#include <vector>

#include <pluck/scenes/material.hpp>

namespace pluck::renderer {

enum class TextureSlot {
    // Colours.
    base_color,
    specular,
    sheen_color,
    // Vectors.
    normal,
    clearcoat_normal,
    anisotropy,
    // Heights.
    bump,
    // Numbers.
    metallic,
    roughness,
    transmission,
    specular_strength,
    alpha_u,
    alpha_v,
    clearcoat,
    clearcoat_roughness,
    sheen_roughness,
    anisotropic,
    specular_tint,
    sheen,
    sheen_tint,
    flatness,
    count,
};

inline bool is_color(TextureSlot slot) {
    return slot <= TextureSlot::sheen_color;
}

struct SlottedTexture {
    TextureSlot slot;
    const Texture* texture;
};

/// Those that are present and that the material's kind of BSDF reads. They point into it.
std::vector<SlottedTexture> slotted_textures(const Material& material);

}  // namespace pluck::renderer
