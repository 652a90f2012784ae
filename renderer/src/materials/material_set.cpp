#include "materials/material_set.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

namespace pluck::renderer {
namespace {

const Material& black_material() {
    static const Material black{.base_color = {}};
    return black;
}

/// Whether it or a part of its blend passes a test.
template <class Test>
bool any_part(const Material& material, const Test& test) {
    const auto* blend = std::get_if<Blend>(&material.bsdf);
    return test(material) ||
           (blend && (any_part(*blend->first, test) || any_part(*blend->second, test)));
}

bool has_inside(const Material& material) {
    return !material.thin && lobes_of(material, false) & lobe::transmission;
}

bool has_holes(const Material& material) {
    return material.opacity_texture || opacity_at(material, {}) < 1;
}

TextureUse use_of(TextureSlot slot, const Material& material) {
    if (slot == TextureSlot::bump) {
        return {material.normal_mapping.world_units ? TextureFilter::slope
                                                    : TextureFilter::smooth_slope};
    }
    const Texture& opacity = material.opacity_texture;
    return {.color = is_color(slot),
            .cut_out = slot == TextureSlot::base_color && channel_of(opacity) == 3 &&
                       opacity.image == material.base_color_texture.image};
}

bool has_textured_shares(const Blend& blend) {
    return blend.weight.texture || blend.first->opacity_texture || blend.second->opacity_texture;
}

/// The ray has met the surface, so a part counts only as far as it is there.
float first_share(const Blend& blend, const UvSets& uvs) {
    const float weight =
        blend.weight.value * value_at(blend.weight.texture, uvs[blend.weight.texture]);
    const float first = (1 - weight) * opacity_at(*blend.first, uvs);
    const float second = weight * opacity_at(*blend.second, uvs);
    return first > 0 ? first / (first + second) : 0;
}

/// Whether its one texture is of the base colour, which nothing but its `DiffuseResponse` reads.
bool has_diffuse_map_alone(const PreparedMaterial& prepared) {
    const auto is_bound = [](PreparedMaterial::Binding binding) {
        return binding.lookup != PreparedMaterial::Binding::none;
    };
    if (std::ranges::count_if(prepared.bindings, is_bound) != 1 ||
        !is_bound(prepared.bindings[static_cast<std::size_t>(TextureSlot::base_color)]) ||
        prepared.lookups[0].uv_set != 0) {
        return false;
    }
    const Material& material = *prepared.source;
    return std::holds_alternative<Plastic>(material.bsdf) ||
           (std::holds_alternative<MetallicRoughness>(material.bsdf) && material.metallic == 0 &&
            material.transmission == 0);
}

void summarize(PreparedMaterial& prepared) {
    const std::uint32_t lobes = prepared.lobes;
    const bool mapped = has_diffuse_map_alone(prepared);
    prepared.varying =
        (!prepared.lookups.empty() && !mapped) || lobes & (lobe::anisotropic | lobe::unlit);
    prepared.summary = {prepared.constant.diffuse, lobes, prepared.varying ? 0 : lobes,
                        mapped && !prepared.varying ? prepared.lookups[0].sampler : no_sampler};
}

/// Beyond these, an index of refraction makes no difference but to overflow.
float bounded_index(float index) {
    return std::clamp(index, 1e-4f, 1e4f);
}

}  // namespace

MaterialSet::MaterialSet(std::span<const Material> materials) : prepared_(materials.size()) {
    for (std::uint32_t i = 0; i < materials.size(); ++i) prepare(i, materials[i], false);
    textures_.build();
}

std::uint32_t MaterialSet::part(const Material& material, bool inside) {
    const auto index = static_cast<std::uint32_t>(prepared_.size());
    const auto [entry, is_new] = parts_.try_emplace({&material, inside}, index);
    if (is_new) {
        prepared_.emplace_back();
        prepare(index, material, inside);
    }
    return entry->second;
}

void MaterialSet::prepare(std::uint32_t index, const Material& material, bool inside) {
    PreparedMaterial prepared{
        .lobes = lobes_of(material, inside), .back = index, .inside = inside, .source = &material};
    lobes_ |= prepared.lobes;
    prepared.group = groups_.try_emplace(prepared.lobes, groups_.size()).first->second;
    if (const auto* blend = std::get_if<Blend>(&material.bsdf)) {
        prepared.blend = true;
        prepared.first = part(*blend->first, false);
        prepared.second = part(*blend->second, false);
        const PreparedMaterial &first = prepared_[prepared.first],
                               &second = prepared_[prepared.second];
        prepared.sided = first.sided || second.sided;
        prepared.textured_blend =
            has_textured_shares(*blend) || first.textured_blend || second.textured_blend;
        prepared.first_share = first_share(*blend, {});
    }
    prepared.culled = material.backface == Backface::culled && !any_part(material, has_inside);
    if (material.backface == Backface::black) {
        prepared.back = part(black_material(), false);
    } else if (material.back && !prepared.culled) {
        prepared.back = part(*material.back, false);
    } else if (has_inside(material)) {
        prepared.back = part(material, true);
    }
    prepared.sided |= prepared.back != index;
    prepared.textured_blend |= prepared_[prepared.back].textured_blend;
    prepared.composite = prepared.blend || prepared.sided;
    prepared.cut_out = any_part(material, has_holes);
    prepared.emission = to_vector(material.emission);
    if (prepared.lobes & lobe::clearcoat)
        prepared.emission *= 1 - clearcoat_f0 * material.clearcoat.weight.value;
    prepared.emissive = max_component(prepared.emission) > 0;

    SpecularParams<Scalar>& specular = prepared.constant.specular;
    specular.eta = bounded_index(inside ? 1 / material.ior : material.ior);
    specular.medium = inside || material.absorption == Rgb{} ? 0 : index + 1;
    if (const auto* conductor = std::get_if<Conductor>(&material.bsdf)) {
        const Vec3f most = Vec3f{1, 1, 1} * bounded_index(INFINITY);
        prepared.constant.conductor = {min(to_vector(conductor->eta), most),
                                       min(to_vector(conductor->k), most)};
    }
    bind_textures(prepared);
    require_albedos(prepared);
    prepared.constant = bsdf_params_at(prepared, {prepared, nullptr}, {1, 1, 1});
    summarize(prepared);
    prepared_[index] = std::move(prepared);
}

void MaterialSet::bind_textures(PreparedMaterial& prepared) {
    std::vector<PreparedMaterial::Lookup>& lookups = prepared.lookups;
    for (const auto& [slot, texture] : slotted_textures(*prepared.source)) {
        const bool bumps = slot == TextureSlot::normal || slot == TextureSlot::bump;
        if (prepared.lobes == 0 && slot != TextureSlot::base_color && !bumps) continue;
        prepared.bumpy |= bumps;
        const TextureUse use = use_of(slot, *prepared.source);
        const PreparedMaterial::Lookup lookup{textures_.add(*texture, use), texture->uv_set,
                                              use.color, texture};
        auto found = std::ranges::find_if(lookups, [&](const PreparedMaterial::Lookup& other) {
            return other.sampler == lookup.sampler && other.uv_set == lookup.uv_set;
        });
        if (found == lookups.end()) found = lookups.insert(found, lookup);
        prepared.bindings[static_cast<std::size_t>(slot)] = {
            static_cast<std::uint8_t>(found - lookups.begin()), channel_of(*texture)};
    }
}

void MaterialSet::require_albedos(PreparedMaterial& prepared) {
    const std::uint32_t lobes = prepared.lobes;
    const BsdfParams params = bsdf_params_at(prepared, {prepared, nullptr}, {1, 1, 1});
    const auto bound = [&](TextureSlot slot) {
        return prepared.bindings[static_cast<std::size_t>(slot)].lookup !=
               PreparedMaterial::Binding::none;
    };
    if (lobes & lobe::sheen) {
        prepared.sheen_table = albedos_.require(
            {AlbedoKind::Part::sheen},
            bound(TextureSlot::sheen_roughness) ? std::nullopt : std::optional(params.sheen.alpha));
    }

    using enum TextureSlot;
    std::optional<float> alpha = round_alpha(params.specular);
    // Index-matched glass is smooth only where it is all glass.
    if (std::ranges::any_of(std::array{roughness, alpha_u, alpha_v, anisotropy, anisotropic},
                            bound) ||
        (lobes & lobe::thin && (bound(transmission) || bound(metallic)))) {
        alpha.reset();
    }
    const std::uint32_t microfacets = lobes & (lobe::beckmann | lobe::uncorrelated);
    const float eta = params.specular.eta;
    if (lobes & lobe::plastic) {
        prepared.dielectric_table =
            albedos_.require({AlbedoKind::Part::transmitted, microfacets, eta}, alpha);
        prepared.internal_reflectance =
            albedos_.internal_reflectance(microfacets, eta, round_alpha(params.specular));
    }
    if (!(lobes & lobe::compensated) || alpha == smooth_alpha) return;
    prepared.metal_table = albedos_.require({AlbedoKind::Part::reflected, microfacets}, alpha);
    // A sheet transmits the mirror image of its reflection, and so loses what a metal does.
    prepared.dielectric_table = prepared.metal_table;
    if (!(lobes & lobe::transmission) || lobes & lobe::thin) return;
    AlbedoKind glass{AlbedoKind::Part::both, microfacets, eta};
    if (lobes & lobe::schlick_glass)
        glass.schlick = {max_component(params.specular.coat_f0), params.specular.coat_f90};
    prepared.dielectric_table = albedos_.require(glass, alpha);
}

std::uint32_t MaterialSet::resolve(std::uint32_t material, bool behind, const UvSets& uvs,
                                   float u) const {
    const PreparedMaterial& prepared = prepared_[material];
    if (behind && prepared.back != material) return resolve(prepared.back, false, uvs, u);
    if (!prepared.blend) return material;

    const float share = prepared.textured_blend
                            ? first_share(std::get<Blend>(prepared.source->bsdf), uvs)
                            : prepared.first_share;
    if (u < share) return resolve(prepared.first, behind, uvs, u / share);
    return resolve(prepared.second, behind, uvs,
                   std::min((u - share) / (1 - share), 0x1.fffffep-1f));
}

}  // namespace pluck::renderer
