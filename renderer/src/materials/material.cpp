#include "materials/material.hpp"

#include <cmath>

#include "materials/albedo.hpp"
#include "materials/albedo_tables.hpp"

namespace pluck::renderer {
namespace {

constexpr Vec3f all_ones{1, 1, 1};

/// Turns one kind of BSDF into the parameters of the lobes.
class ModelParams {
public:
    using Slot = TextureSlot;

    ModelParams(const PreparedMaterial& prepared, const Texels& texels, Vec3f tint,
                BsdfParams& params)
        : prepared_(prepared),
          material_(*prepared.source),
          texels_(texels),
          base_(to_vector(material_.base_color) * texels.color(Slot::base_color) * tint),
          roughness_(material_.roughness * texels.value(Slot::roughness)),
          params_(params),
          specular_(params.specular) {}

    void operator()(const MetallicRoughness& model) const {
        const auto [metal, glass, coated] = shares();
        const float strength = texels_.value(Slot::specular_strength);
        const Vec3f f0 = to_vector(material_.specular) * texels_.color(Slot::specular) * strength;
        const float most = max_component(f0);
        // Unless told, a coat fades out below 2%, which no real one is, so that black means none.
        const float f90 = model.specular_strength ? model.specular_strength->value * strength
                                                  : std::min(50 * most, 1.f);
        // What the coat reflects back comes out later, so that white loses no energy.
        const float mean_transmittance = std::max(1 - most - (f90 - most) / 21, 1e-6f);
        const float gain = coated / mean_transmittance;
        params_.diffuse = base_ * gain;
        params_.response = {to_vector(material_.base_color), 0, 0, gain, 1};
        specular_.f0 = base_ * metal + f0 * coated;
        specular_.f90 = all_ones * (metal + f90 * coated);
        specular_.reflectance = all_ones * glass;
        specular_.transmittance = base_ * glass;
        specular_.coat_f0 = f0;
        specular_.coat_f90 = f90;
        set_alphas(1, glass == 1);
    }

    void operator()(const Conductor&) const {
        specular_.reflectance = base_;
        set_alphas();
    }

    void operator()(const Dielectric& model) const {
        specular_.reflectance = to_vector(model.reflectance.value) * texels_.color(Slot::specular);
        specular_.transmittance = base_;
        set_alphas(1, true);
    }

    void operator()(const Plastic& model) const {
        const float returned = prepared_.internal_reflectance, eta2 = specular_.eta * specular_.eta;
        const Vec3f escaping = all_ones - (model.nonlinear ? base_ : all_ones) * returned;
        params_.diffuse =
            Vec3f{base_.x / escaping.x, base_.y / escaping.y, base_.z / escaping.z} / eta2;
        params_.response = {to_vector(material_.base_color), model.nonlinear ? 0 : returned,
                            model.nonlinear ? returned : 0, 1, eta2};
        specular_.reflectance = to_vector(model.reflectance.value) * texels_.color(Slot::specular);
        set_alphas();
    }

    void operator()(const Principled& model) const {
        const auto [metal, glass, coated] = shares();
        set_alphas(std::sqrt(1 - 0.9f * value(model.anisotropic, Slot::anisotropic)), glass == 1);
        specular_.transmittance =
            Vec3f{std::sqrt(base_.x), std::sqrt(base_.y), std::sqrt(base_.z)} * glass;
        specular_.reflectance = all_ones * glass;
        if (prepared_.inside) return;

        const float brightness = luminance({base_.x, base_.y, base_.z});
        const Vec3f hue = brightness > 1e-20f ? base_ / brightness : all_ones;
        const float tinted = (1 - metal) * value(model.specular_tint, Slot::specular_tint);
        const float amplitude = (specular_.eta - 1) / (specular_.eta + 1);
        specular_.f0 = base_ * metal + hue * (tinted * amplitude * amplitude);
        specular_.f90 = all_ones * (metal + tinted);
        specular_.reflectance = all_ones * (1 - metal - tinted);
        params_.diffuse = base_ * coated;
        const Vec3f sheen = all_ones + (hue - all_ones) * value(model.sheen_tint, Slot::sheen_tint);
        params_.burley = {
            roughness_, value(model.flatness, Slot::flatness),
            coated > 0 ? sheen * ((1 - metal) * value(model.sheen, Slot::sheen)) : Vec3f{}};
        params_.clearcoat = {
            {},
            0.25f * value(model.clearcoat, Slot::clearcoat),
            0.1f - 0.099f * value(model.clearcoat_gloss, Slot::clearcoat_roughness)};
    }

    void operator()(const Unlit&) const { params_.diffuse = base_; }
    void operator()(const Blend&) const {}

    void add_layers() const {
        // A narrower sheen would be sampled badly, and is all but invisible.
        constexpr float least_sheen_alpha = 0.01f;
        if (prepared_.lobes & lobe::clearcoat) {
            const float roughness = value(material_.clearcoat.roughness, Slot::clearcoat_roughness);
            params_.clearcoat = {{},
                                 value(material_.clearcoat.weight, Slot::clearcoat),
                                 std::max(roughness * roughness, smooth_alpha)};
        }
        if (prepared_.lobes & lobe::sheen) {
            const float roughness = value(material_.sheen.roughness, Slot::sheen_roughness);
            const float alpha = std::max(roughness * roughness, least_sheen_alpha);
            params_.sheen = {
                to_vector(material_.sheen.color.value) * texels_.color(Slot::sheen_color), alpha,
                prepared_.sheen_table + AlbedoTables::row_of(alpha)};
        }
    }

private:
    struct Shares {
        float metal, glass, coated;
    };

    float value(const Textured<float>& input, Slot slot) const {
        return input.value * texels_.value(slot);
    }

    Shares shares() const {
        const float metal = material_.metallic * texels_.value(Slot::metallic);
        const float glass =
            (1 - metal) * material_.transmission * texels_.value(Slot::transmission);
        return {metal, glass, std::max(1 - metal - glass, 0.f)};
    }

    /// `aspect` narrows the lobe along the bitangent, and widens it along the tangent.
    void set_alphas(float aspect = 1, bool all_glass = false) const {
        constexpr float widest = 100;
        const auto& alpha = material_.microfacets.alpha;
        float x = alpha ? value(alpha->u, Slot::alpha_u) : roughness_ * roughness_;
        float y = alpha ? value(alpha->v, Slot::alpha_v) : x;
        if (prepared_.lobes & lobe::anisotropic) {
            const float strength =
                material_.microfacets.anisotropy.strength * texels_.color(Slot::anisotropy).z;
            x = (x + (1 - x) * strength * strength) / aspect;
            y *= aspect;
        }
        // Index-matched glass bends nothing, however rough it is.
        if (all_glass && std::abs(material_.ior - 1) < 1e-3f) x = y = 0;
        specular_.alpha_x = std::clamp(x, smooth_alpha, widest);
        specular_.alpha_y = std::clamp(y, smooth_alpha, widest);
    }

    const PreparedMaterial& prepared_;
    const Material& material_;
    const Texels& texels_;
    Vec3f base_;
    float roughness_;
    BsdfParams& params_;
    SpecularParams<Scalar>& specular_;
};

}  // namespace

float round_alpha(const SpecularParams<Scalar>& specular) {
    const float x = specular.alpha_x, y = specular.alpha_y;
    if (x == y) return x;
    // A fit to GGX's albedos: the root mean square, and a little less if that is large.
    const float square = (x * x + y * y) / 2;
    return std::lerp(std::sqrt(square), (x + y) / 2, 0.45f * std::min(square, 1.f));
}

BsdfParams bsdf_params_at(const PreparedMaterial& material, const Texels& texels, Vec3f tint) {
    BsdfParams params = material.constant;
    const ModelParams model(material, texels, tint, params);
    std::visit(model, material.source->bsdf);
    model.add_layers();
    if (material.lobes & (lobe::compensated | lobe::plastic)) {
        const float row = AlbedoTables::row_of(round_alpha(params.specular));
        const Vec3f color =
            material.lobes & lobe::conductor
                ? head_on_reflectance(params.conductor) * params.specular.reflectance
                : params.specular.f0 / std::max(params.specular.f90.x, 1e-6f);
        params.specular.albedo_row = material.dielectric_table + row;
        params.compensation = {min(color, all_ones), material.metal_table + row};
    }
    return params;
}

float opacity_at(const Material& material, const UvSets& uvs, float alpha) {
    float opacity = material.opacity *
                    value_at(material.opacity_texture, uvs[material.opacity_texture]) * alpha;
    if (const auto* blend = std::get_if<Blend>(&material.bsdf)) {
        const Textured<float>& weight = blend->weight;
        opacity *= std::lerp(opacity_at(*blend->first, uvs), opacity_at(*blend->second, uvs),
                             weight.value * value_at(weight.texture, uvs[weight.texture]));
    }
    return material.alpha_cutoff ? static_cast<float>(opacity >= *material.alpha_cutoff) : opacity;
}

}  // namespace pluck::renderer
