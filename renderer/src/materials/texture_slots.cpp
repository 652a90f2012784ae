#include "materials/texture_slots.hpp"

namespace pluck::renderer {

std::vector<SlottedTexture> slotted_textures(const Material& material) {
    using Slot = TextureSlot;
    std::vector<SlottedTexture> list;
    const auto add = [&](Slot slot, const Texture& texture) {
        if (texture) list.push_back({slot, &texture});
    };
    const Bsdf& bsdf = material.bsdf;
    if (std::holds_alternative<Blend>(bsdf)) return list;
    add(Slot::base_color, material.base_color_texture);
    if (std::holds_alternative<Unlit>(bsdf)) return list;

    add(Slot::normal, material.normal_texture);
    add(Slot::bump, material.bump_texture);
    add(Slot::anisotropy, material.microfacets.anisotropy.texture);
    if (const auto& alpha = material.microfacets.alpha) {
        add(Slot::alpha_u, alpha->u.texture);
        add(Slot::alpha_v, alpha->v.texture);
    } else {
        add(Slot::roughness, material.roughness_texture);
    }

    const auto* metallic_roughness = std::get_if<MetallicRoughness>(&bsdf);
    const auto* principled = std::get_if<Principled>(&bsdf);
    if (metallic_roughness || principled) {
        add(Slot::metallic, material.metallic_texture);
        add(Slot::transmission, material.transmission_texture);
    }
    if (principled) {
        add(Slot::anisotropic, principled->anisotropic.texture);
        add(Slot::specular_tint, principled->specular_tint.texture);
        add(Slot::sheen, principled->sheen.texture);
        add(Slot::sheen_tint, principled->sheen_tint.texture);
        add(Slot::flatness, principled->flatness.texture);
        add(Slot::clearcoat, principled->clearcoat.texture);
        add(Slot::clearcoat_roughness, principled->clearcoat_gloss.texture);
        return list;
    }
    if (metallic_roughness) {
        add(Slot::specular, material.specular_texture);
        if (const auto& strength = metallic_roughness->specular_strength)
            add(Slot::specular_strength, strength->texture);
    }
    if (const auto* dielectric = std::get_if<Dielectric>(&bsdf))
        add(Slot::specular, dielectric->reflectance.texture);
    if (const auto* plastic = std::get_if<Plastic>(&bsdf))
        add(Slot::specular, plastic->reflectance.texture);

    add(Slot::clearcoat, material.clearcoat.weight.texture);
    add(Slot::clearcoat_roughness, material.clearcoat.roughness.texture);
    add(Slot::clearcoat_normal, material.clearcoat.normal_texture);
    add(Slot::sheen_color, material.sheen.color.texture);
    add(Slot::sheen_roughness, material.sheen.roughness.texture);
    return list;
}

}  // namespace pluck::renderer
