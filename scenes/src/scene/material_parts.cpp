#include "scene/material_parts.hpp"

#include <initializer_list>
#include <variant>

namespace pluck::scenes {
namespace {

/// Itself first.
void list_parts(const Material& material, std::vector<const Material*>& parts) {
    parts.push_back(&material);
    if (const auto* blend = std::get_if<Blend>(&material.bsdf)) {
        list_parts(*blend->first, parts);
        list_parts(*blend->second, parts);
    }
    if (material.back) list_parts(*material.back, parts);
}

std::vector<const Texture*> texture_slots_of(const Bsdf& bsdf) {
    if (const auto* model = std::get_if<MetallicRoughness>(&bsdf);
        model && model->specular_strength) {
        return {&model->specular_strength->texture};
    }
    if (const auto* model = std::get_if<Dielectric>(&bsdf)) return {&model->reflectance.texture};
    if (const auto* model = std::get_if<Plastic>(&bsdf)) return {&model->reflectance.texture};
    if (const auto* model = std::get_if<Blend>(&bsdf)) return {&model->weight.texture};
    if (const auto* p = std::get_if<Principled>(&bsdf)) {
        return {&p->anisotropic.texture,    &p->specular_tint.texture, &p->sheen.texture,
                &p->sheen_tint.texture,     &p->flatness.texture,      &p->clearcoat.texture,
                &p->clearcoat_gloss.texture};
    }
    return {};
}

}  // namespace

int count_parts(const Material& material) {
    std::vector<const Material*> parts;
    list_parts(material, parts);
    return static_cast<int>(parts.size());
}

std::vector<const Texture*> textures_of(const Material& material) {
    std::vector<const Material*> parts;
    list_parts(material, parts);
    std::vector<const Texture*> textures;
    for (const Material* m : parts) {
        textures.insert(textures.end(),
                        {&m->base_color_texture, &m->specular_texture, &m->emission_texture,
                         &m->metallic_texture, &m->roughness_texture, &m->transmission_texture,
                         &m->opacity_texture, &m->normal_texture, &m->bump_texture,
                         &m->microfacets.anisotropy.texture, &m->clearcoat.weight.texture,
                         &m->clearcoat.roughness.texture, &m->clearcoat.normal_texture,
                         &m->sheen.color.texture, &m->sheen.roughness.texture});
        if (const auto& alpha = m->microfacets.alpha) {
            textures.insert(textures.end(), {&alpha->u.texture, &alpha->v.texture});
        }
        for (const Texture* texture : texture_slots_of(m->bsdf)) textures.push_back(texture);
    }
    std::erase_if(textures, [](const Texture* texture) { return !*texture; });
    return textures;
}

}  // namespace pluck::scenes
