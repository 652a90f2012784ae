#include "formats/gltf/materials.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

namespace pluck::gltf {
namespace {

constexpr std::uint8_t red_channel = 0, green_channel = 1, blue_channel = 2, alpha_channel = 3;

/// Exporters round a little beyond the ranges of the specification.
float share(double value) {
    return static_cast<float>(std::clamp(value, 0.0, 1.0));
}

Rgb reflectance(const std::vector<double>& color, double factor = 1) {
    return {share(color[0] * factor), share(color[1] * factor), share(color[2] * factor)};
}

bool has_alpha(const tinygltf::Material& material) {
    return material.alphaMode == "MASK" || material.alphaMode == "BLEND";
}

/// Reads one material.
class MaterialReader {
public:
    MaterialReader(Asset& asset, int index)
        : textures(asset), source_(asset.model().materials[index]) {
        material.name = source_.name;
        material.backface = source_.doubleSided ? Backface::emits : Backface::culled;
        const tinygltf::Value& glossy = extra("KHR_materials_pbrSpecularGlossiness");
        glossy.IsObject() ? read_specular_glossiness(glossy) : read_metallic_roughness();
        if (extra("KHR_materials_unlit").IsObject()) {
            make_unlit();
            return;
        }
        read_transmission();
        read_emission();
        material.normal_texture = textures.read(source_.normalTexture);
        material.normal_scale = bounded(source_.normalTexture.scale);

        textures.prefer_second_set();
        if (!glossy.IsObject()) read_specular_strength();
        read_anisotropy();
        read_layers();
    }

    Material material;
    TextureReader textures;

private:
    const tinygltf::Value& extra(const char* name) const {
        return extension(source_.extensions, name);
    }

    /// "clearcoat" stands for "clearcoatFactor" and "clearcoatTexture".
    Textured<float> textured(const tinygltf::Value& owner, const std::string& name, double fallback,
                             std::uint8_t channel) {
        return {share(number_or(member(owner, (name + "Factor").c_str()), fallback)),
                textures.read(member(owner, (name + "Texture").c_str()), channel)};
    }

    void set_base_color(const std::vector<double>& factor, Texture map) {
        material.base_color = reflectance(factor);
        material.base_color_texture = map;
        if (!has_alpha(source_)) return;
        material.opacity = share(factor[3]);
        if (source_.alphaMode == "MASK") material.alpha_cutoff = bounded(source_.alphaCutoff);
        map.channel = alpha_channel;
        if (map && map.image->has_alpha) material.opacity_texture = map;
    }

    void read_metallic_roughness() {
        const tinygltf::PbrMetallicRoughness& pbr = source_.pbrMetallicRoughness;
        set_base_color(pbr.baseColorFactor, textures.read(pbr.baseColorTexture));
        material.metallic = share(pbr.metallicFactor);
        material.roughness = share(pbr.roughnessFactor);
        material.metallic_texture = textures.read(pbr.metallicRoughnessTexture, blue_channel);
        material.roughness_texture = textures.read(pbr.metallicRoughnessTexture, green_channel);

        // An index of 0 stands for an infinite one.
        const double ior = number_or(member(extra("KHR_materials_ior"), "ior"), 1.5);
        material.ior = ior == 0 ? 1000 : static_cast<float>(std::clamp(ior, 1.0, 1000.0));
        const double head_on = std::pow((material.ior - 1.0) / (material.ior + 1.0), 2);
        const tinygltf::Value& specular = extra("KHR_materials_specular");
        material.specular =
            reflectance(numbers_or(member(specular, "specularColorFactor"), {1, 1, 1}), head_on) *
            share(number_or(member(specular, "specularFactor"), 1));
        material.specular_texture = textures.read(member(specular, "specularColorTexture"));
    }

    void read_specular_glossiness(const tinygltf::Value& glossy) {
        set_base_color(numbers_or(member(glossy, "diffuseFactor"), {1, 1, 1, 1}),
                       textures.read(member(glossy, "diffuseTexture")));
        material.specular = reflectance(numbers_or(member(glossy, "specularFactor"), {1, 1, 1}));
        material.specular_texture = textures.read(member(glossy, "specularGlossinessTexture"));
        const float glossiness = share(number_or(member(glossy, "glossinessFactor"), 1));
        material.roughness = 1 - glossiness;
        if (material.specular_texture && material.specular_texture.image->has_alpha) {
            read_glossiness_map(glossiness);
        }
    }

    /// Roughness is one less glossiness, which no factor can express: it takes a new image.
    void read_glossiness_map(float glossiness) {
        auto image = std::make_shared<ByteImage>(*material.specular_texture.image);
        for (std::size_t i = alpha_channel; i < image->rgba.size(); i += 4) {
            image->rgba[i] = static_cast<std::uint8_t>(255.5f - glossiness * image->rgba[i]);
            if (!image->rgba16.empty()) {
                image->rgba16[i] =
                    static_cast<std::uint16_t>(65535.5f - glossiness * image->rgba16[i]);
            }
            if (!image->rgba_float.empty())
                image->rgba_float[i] = 1 - glossiness * image->rgba_float[i];
        }
        material.roughness = 1;
        material.roughness_texture = material.specular_texture;
        material.roughness_texture.image = std::move(image);
        material.roughness_texture.channel = alpha_channel;
    }

    void read_transmission() {
        const tinygltf::Value& transmission = extra("KHR_materials_transmission");
        material.transmission = share(number_or(member(transmission, "transmissionFactor"), 0));
        material.transmission_texture = textures.read(member(transmission, "transmissionTexture"));

        // The thickness and its texture are a rasteriser's stand-in for the length of a ray.
        const tinygltf::Value& volume = extra("KHR_materials_volume");
        material.thin = number_or(member(volume, "thicknessFactor"), 0) <= 0;
        const double distance = number_or(member(volume, "attenuationDistance"), 0);
        if (material.thin || distance <= 0) return;
        const std::vector<double> left = numbers_or(member(volume, "attenuationColor"), {1, 1, 1});
        const auto absorption = [&](int c) {
            return bounded(std::log(1 / std::clamp(left[c], 1e-30, 1.0)) / distance);
        };
        material.absorption = {absorption(0), absorption(1), absorption(2)};
    }

    void read_emission() {
        const double strength =
            number_or(member(extra("KHR_materials_emissive_strength"), "emissiveStrength"), 1);
        const auto radiance = [&](int c) {
            return bounded(std::max(0.0, source_.emissiveFactor[c] * strength));
        };
        material.emission = {radiance(0), radiance(1), radiance(2)};
        if (max_component(material.emission) == 0) return;
        material.emission_texture = textures.read(source_.emissiveTexture);
        // The factor is usually white, and the map mostly black: without it all would glow.
        if (source_.emissiveTexture.index >= 0 && !material.emission_texture)
            material.emission = {};
    }

    void read_specular_strength() {
        material.bsdf = MetallicRoughness{
            textured(extra("KHR_materials_specular"), "specular", 1, alpha_channel)};
    }

    void read_anisotropy() {
        const tinygltf::Value& given = extra("KHR_materials_anisotropy");
        auto& [strength, rotation, texture] = material.microfacets.anisotropy;
        strength = share(number_or(member(given, "anisotropyStrength"), 0));
        if (strength == 0) return;
        rotation = bounded(degrees(number_or(member(given, "anisotropyRotation"), 0)));
        texture = textures.read(member(given, "anisotropyTexture"));
    }

    void read_layers() {
        const tinygltf::Value& coat = extra("KHR_materials_clearcoat");
        if (number_or(member(coat, "clearcoatFactor"), 0) > 0) {
            const tinygltf::Value& normals = member(coat, "clearcoatNormalTexture");
            material.clearcoat = {textured(coat, "clearcoat", 0, red_channel),
                                  textured(coat, "clearcoatRoughness", 0, green_channel),
                                  textures.read(normals),
                                  bounded(number_or(member(normals, "scale"), 1))};
        }
        const tinygltf::Value& sheen = extra("KHR_materials_sheen");
        const Rgb color = reflectance(numbers_or(member(sheen, "sheenColorFactor"), {0, 0, 0}));
        if (color == Rgb{}) return;
        material.sheen = {{color, textures.read(member(sheen, "sheenColorTexture"))},
                          textured(sheen, "sheenRoughness", 0, alpha_channel)};
    }

    /// The rest is only the fallback for programs without the extension.
    void make_unlit() {
        material.bsdf = Unlit{};
        material.metallic = 0;
        material.specular = {};
        material.metallic_texture = material.roughness_texture = material.specular_texture = {};
    }

    const tinygltf::Material& source_;
};

}  // namespace

Materials::Materials(Asset& asset, std::vector<Material>& converted)
    : asset_(asset), converted_(converted) {
    converted = {
        {.base_color = {1, 1, 1}, .metallic = 1, .roughness = 1, .backface = Backface::culled}};
}

MaterialUse Materials::use(int index) {
    if (index < 0 || asset_.geometry_only()) return {};
    const auto [entry, is_new] = uses_.try_emplace(index);
    if (is_new) {
        MaterialReader reader(asset_, index);
        const Material& m = reader.material;
        entry->second = {.index = static_cast<std::uint32_t>(converted_.size()),
                         .uv_sets = reader.textures.uv_sets(),
                         .tangents = m.normal_texture || m.clearcoat.normal_texture ||
                                     m.microfacets.anisotropy.strength > 0,
                         .alphas = has_alpha(asset_.model().materials[index])};
        converted_.push_back(std::move(reader.material));
    }
    return entry->second;
}

}  // namespace pluck::gltf
