#include <cmath>

#include "materials/material.hpp"

namespace pluck::renderer {
namespace {

/// A coat that reflects less than this loses too little for it to be worth giving back.
constexpr float least_compensated_f0 = 0.1f;

bool is_partly_glass(const Material& material) {
    return material.transmission > 0 && (material.metallic < 1 || material.metallic_texture);
}

std::uint32_t glass_lobes(const Material& material) {
    // Index-matched glass does not refract, and the formulas would divide by zero.
    const bool index_matched = std::abs(material.ior - 1) < 1e-3f;
    if (!material.thin && !index_matched) return lobe::transmission | lobe::compensated;
    const bool may_be_clear = index_matched || material.roughness_texture ||
                              material.microfacets.alpha ||
                              material.roughness * material.roughness < pane_alpha;
    const bool absorbs = !material.thin && material.absorption != Rgb{};
    return lobe::transmission | lobe::compensated | lobe::thin |
           (may_be_clear && !absorbs ? lobe::pane : 0);
}

std::uint32_t model_lobes(const Material& material, const MetallicRoughness& model, bool) {
    const auto& strength = model.specular_strength;
    std::uint32_t lobes = 0;
    if (material.specular != Rgb{} || (strength && strength->value > 0)) lobes |= lobe::specular;
    if (material.metallic > 0 || max_component(material.specular) > least_compensated_f0)
        lobes |= lobe::specular | lobe::compensated;
    if (is_partly_glass(material)) {
        lobes |= lobe::specular | glass_lobes(material) |
                 (strength ? lobe::schlick_glass : lobe::dielectric);
    }
    return lobes;
}

std::uint32_t model_lobes(const Material&, const Conductor&, bool) {
    return lobe::specular | lobe::conductor | lobe::compensated;
}

std::uint32_t model_lobes(const Material& material, const Dielectric&, bool) {
    return lobe::specular | lobe::dielectric | glass_lobes(material);
}

std::uint32_t model_lobes(const Material&, const Plastic&, bool) {
    return lobe::specular | lobe::dielectric | lobe::plastic;
}

std::uint32_t model_lobes(const Material& material, const Principled& model, bool inside) {
    std::uint32_t lobes = lobe::specular | lobe::dielectric;
    if (model.anisotropic.value > 0) lobes |= lobe::anisotropic;
    if (is_partly_glass(material)) lobes |= glass_lobes(material);
    if (inside) return lobes;
    if (material.metallic > 0) lobes |= lobe::compensated;
    return lobes | lobe::burley_diffuse | (model.clearcoat.value > 0 ? lobe::burley_clearcoat : 0);
}

std::uint32_t model_lobes(const Material&, const Unlit&, bool) {
    return lobe::unlit;
}

std::uint32_t model_lobes(const Material&, const Blend&, bool) {
    return 0;
}

std::uint32_t with_microfacets(std::uint32_t lobes, const Microfacets& microfacets) {
    const auto& alpha = microfacets.alpha;
    if (microfacets.distribution == Microfacets::Distribution::beckmann) lobes |= lobe::beckmann;
    if (microfacets.anisotropy.strength > 0 ||
        (alpha && (alpha->u.value != alpha->v.value || alpha->u.texture || alpha->v.texture))) {
        lobes |= lobe::anisotropic;
    }
    return microfacets.keep_energy ? lobes : (lobes | lobe::uncorrelated) & ~lobe::compensated;
}

}  // namespace

std::uint32_t lobes_of(const Material& material, bool inside) {
    const Bsdf& bsdf = material.bsdf;
    std::uint32_t lobes =
        std::visit([&](const auto& model) { return model_lobes(material, model, inside); }, bsdf);
    if (std::holds_alternative<Unlit>(bsdf) || std::holds_alternative<Blend>(bsdf)) return lobes;

    if (lobes & lobe::specular) lobes = with_microfacets(lobes, material.microfacets);
    if (material.normal_mapping.shadowing && (material.normal_texture || material.bump_texture))
        lobes |= lobe::bump_shadowing;
    // The layers lie on the outside.
    if (inside || std::holds_alternative<Principled>(bsdf)) return lobes;
    if (material.clearcoat.weight.value > 0) lobes |= lobe::clearcoat;
    if (material.sheen.color.value != Rgb{}) lobes |= lobe::sheen;
    return lobes;
}

}  // namespace pluck::renderer
