#include "world/check_material.hpp"

#include <cmath>

#include "materials/texture_slots.hpp"
#include "textures/texture.hpp"

namespace pluck::renderer {
namespace {

bool is_fraction(float value) {
    return value >= 0 && value <= 1;
}

bool is_fraction(Rgb color) {
    return is_fraction(color.r) && is_fraction(color.g) && is_fraction(color.b);
}

template <class... Values>
bool are_fractions(const Textured<Values>&... inputs) {
    return (is_fraction(inputs.value) && ...);
}

bool is_valid_texture(const Texture& texture) {
    if (!texture) return true;
    const ByteImage& image = *texture.image;
    const std::size_t count = std::size_t{4} * image.width * image.height;
    const auto is_none_or_all = [&](std::size_t size) { return size == 0 || size == count; };
    return texture.channel < 4 && texture.uv_set < 2 && image.width > 0 && image.height > 0 &&
           image.rgba.size() == count && is_none_or_all(image.rgba16.size()) &&
           is_none_or_all(image.rgba_float.size());
}

bool is_in_range(const MetallicRoughness& model) {
    return !model.specular_strength || are_fractions(*model.specular_strength);
}
bool is_in_range(const Conductor& model) {
    return is_radiometric(model.eta) && is_radiometric(model.k);
}
bool is_in_range(const Dielectric& model) {
    return are_fractions(model.reflectance);
}
bool is_in_range(const Plastic& model) {
    return are_fractions(model.reflectance);
}
bool is_in_range(const Principled& model) {
    return are_fractions(model.anisotropic, model.specular_tint, model.sheen, model.sheen_tint,
                         model.flatness, model.clearcoat, model.clearcoat_gloss);
}
bool is_in_range(const Unlit&) {
    return true;
}
bool is_in_range(const Blend& model) {
    return are_fractions(model.weight);
}

bool is_in_range(const Microfacets& microfacets) {
    const auto [u, v] = microfacets.alpha.value_or(Microfacets::Alpha{});
    return is_radiometric({u.value, v.value}) && is_fraction(microfacets.anisotropy.strength) &&
           std::isfinite(microfacets.anisotropy.rotation);
}

const char* fault_in_members(const Material& m) {
    if (!is_fraction(m.base_color) || !is_fraction(m.specular)) {
        return "its base_color and specular must be from 0 to 1";
    }
    for (const float share : {m.metallic, m.transmission, m.roughness, m.opacity}) {
        if (!is_fraction(share)) {
            return "its metallic, transmission, roughness and opacity must be from 0 to 1";
        }
    }
    if (!(m.ior > 0) || !std::isfinite(m.ior)) return "its ior must be finite and positive";
    if (!is_radiometric(m.emission)) return "its emission must be finite and not negative";
    if (!is_radiometric(m.absorption)) return "its absorption must be finite and not negative";
    if (!std::visit([](const auto& model) { return is_in_range(model); }, m.bsdf)) {
        return "its bsdf's eta and k must be finite and not negative, and all else from 0 to 1";
    }
    if (!is_in_range(m.microfacets)) {
        return "its microfacets need a finite rotation, finite alphas that are not negative, and "
               "an anisotropy from 0 to 1";
    }
    if (!are_fractions(m.clearcoat.weight, m.clearcoat.roughness, m.sheen.color,
                       m.sheen.roughness)) {
        return "its clearcoat and sheen must be from 0 to 1";
    }
    bool valid = is_valid_texture(m.emission_texture) && is_valid_texture(m.opacity_texture);
    if (const auto* blend = std::get_if<Blend>(&m.bsdf))
        valid &= is_valid_texture(blend->weight.texture);
    for (const SlottedTexture& slotted : slotted_textures(m))
        valid &= is_valid_texture(*slotted.texture);
    return valid ? nullptr
                 : "a texture needs four bytes a pixel, a channel below 4 and a uv_set below 2";
}

/// Counting the parts also ends a loop of them.
const char* fault_in_parts(const Material& material, int& parts) {
    if (++parts > Material::max_parts) return "its blends and backs have too many parts";
    if (const char* fault = fault_in_members(material)) return fault;
    if (const auto* blend = std::get_if<Blend>(&material.bsdf)) {
        for (const Material* part : {blend->first.get(), blend->second.get()}) {
            if (!part) return "its blend needs two materials";
            if (const char* fault = fault_in_parts(*part, parts)) return fault;
        }
    }
    return material.back ? fault_in_parts(*material.back, parts) : nullptr;
}

}  // namespace

bool is_radiometric(Rgb color) {
    return is_finite(to_vector(color)) && color.r >= 0 && color.g >= 0 && color.b >= 0;
}

const char* fault_in_material(const Material& material) {
    int parts = 0;
    return fault_in_parts(material, parts);
}

}  // namespace pluck::renderer
