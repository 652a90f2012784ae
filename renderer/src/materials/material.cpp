#include "materials/material.hpp"

#include <algorithm>

#include "textures/texture.hpp"

namespace pluck::renderer {

BsdfParams bsdf_params_at(const Material& material, Uv uv, Vec3f tint) {
    const Vec3f base =
        to_vector(material.base_color) * color_at(material.base_color_texture, uv) * tint;
    if (material.metallic == 0 && material.transmission == 0 && material.specular == Rgb{})
        return {base, {}};

    const Vec3f specular = to_vector(material.specular) * color_at(material.specular_texture, uv);
    const float metal = material.metallic * value_at(material.metallic_texture, uv);
    const float glass =
        (1 - metal) * material.transmission * value_at(material.transmission_texture, uv);
    const float coated = std::max(1 - metal - glass, 0.f), coat = max_component(specular);
    const float roughness = material.roughness * value_at(material.roughness_texture, uv);
    // Index-matched glass does not refract, and the formulas would divide by zero.
    const bool index_matched = material.ior < 1.001f;
    return {base * coated,
            {.f0 = base * metal + specular * coated,
             // A coat fades out below 2%, which no real one is, so that black means no coat.
             .f90 = metal + coated * std::min(50 * coat, 1.f),
             .coat_f0 = coat,
             .glass = glass,
             .tint = base,
             .eta = material.ior,
             .thin = material.thin || index_matched ? 1.f : 0.f,
             .alpha = index_matched && glass == 1 ? smooth_alpha
                                                  : std::max(roughness * roughness, smooth_alpha)}};
}

float opacity_at(const Material& material, Uv uv) {
    const float opacity = material.opacity * value_at(material.opacity_texture, uv);
    return material.alpha_cutoff ? static_cast<float>(opacity >= *material.alpha_cutoff) : opacity;
}

PreparedMaterial::PreparedMaterial(const Material& material)
    : constant(bsdf_params_at(material, {}, {1, 1, 1})),
      textured(material.base_color_texture || material.specular_texture ||
               material.metallic_texture || material.roughness_texture ||
               material.transmission_texture),
      bumpy(material.normal_texture || material.bump_texture),
      glossy(constant.ggx.alpha > 0),
      emissive(max_component(material.emission) > 0),
      cut_out(material.opacity_texture || opacity_at(material, {}) < 1) {}

}  // namespace pluck::renderer
