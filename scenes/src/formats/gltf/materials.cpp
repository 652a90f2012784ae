#include "formats/gltf/materials.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

namespace pluck::gltf {
namespace {

constexpr std::uint8_t green_channel = 1, blue_channel = 2, alpha_channel = 3;

/// Exporters round a little beyond the ranges of the specification.
float share(double value) {
    return static_cast<float>(std::clamp(value, 0.0, 1.0));
}

Rgb reflectance(const std::vector<double>& color, double factor = 1) {
    return {share(color[0] * factor), share(color[1] * factor), share(color[2] * factor)};
}

float bounded(double value) {
    return static_cast<float>(std::clamp(value, -1e18, 1e18));
}

Wrap wrap_of(int mode) {
    if (mode == TINYGLTF_TEXTURE_WRAP_CLAMP_TO_EDGE) return Wrap::clamp;
    return mode == TINYGLTF_TEXTURE_WRAP_MIRRORED_REPEAT ? Wrap::mirror : Wrap::repeat;
}

/// A positive rotation turns +u towards -v, which is counter-clockwise since v runs down.
UvTransform uv_transform(const tinygltf::Value& transform) {
    const std::vector<double> offset = numbers_or(member(transform, "offset"), {0, 0});
    const std::vector<double> scale = numbers_or(member(transform, "scale"), {1, 1});
    const double angle = number_or(member(transform, "rotation"), 0);
    const double c = std::cos(angle), s = std::sin(angle);
    return {{bounded(c * scale[0]), bounded(-s * scale[0])},
            {bounded(s * scale[1]), bounded(c * scale[1])},
            {bounded(offset[0]), bounded(offset[1])}};
}

/// Reads one material.
class MaterialReader {
public:
    MaterialReader(Asset& asset, int index)
        : asset_(asset), index_(index), source_(asset.model().materials[index]) {
        material.name = source_.name;
        const tinygltf::Value& glossy = extra("KHR_materials_pbrSpecularGlossiness");
        glossy.IsObject() ? read_specular_glossiness(glossy) : read_metallic_roughness();
        if (extra("KHR_materials_unlit").IsObject()) {
            make_matte();
        } else {
            read_transmission();
            read_emission();
            material.normal_texture = texture(source_.normalTexture);
            material.normal_scale = bounded(source_.normalTexture.scale);
        }
    }

    Material material;
    int uv_set = -1;

private:
    const tinygltf::Value& extra(const char* name) const {
        return extension(source_.extensions, name);
    }

    /// A shape has one set of coordinates: that of the first texture read, the base colour.
    Texture texture(int index, int set, const tinygltf::Value& transform, std::uint8_t channel) {
        if (index < 0) return {};
        const tinygltf::Texture& entry = asset_.model().textures[index];
        set = static_cast<int>(number_or(member(transform, "texCoord"), set));
        if (entry.source < 0 || (uv_set >= 0 && set != uv_set)) {
            asset_.warn(fmt::format("materials[{}]: textures[{}] is left out, since it {}", index_,
                                    index,
                                    entry.source < 0 ? "has no PNG or JPEG image"
                                                     : "uses a second set of coordinates"));
            return {};
        }
        Texture result{.image = asset_.image(entry.source),
                       .transform = uv_transform(transform),
                       .channel = channel};
        if (result) uv_set = set;
        if (entry.sampler >= 0) {
            const tinygltf::Sampler& sampler = asset_.model().samplers[entry.sampler];
            result.wrap_u = wrap_of(sampler.wrapS);
            result.wrap_v = wrap_of(sampler.wrapT);
            result.nearest = sampler.magFilter == TINYGLTF_TEXTURE_FILTER_NEAREST;
        }
        return result;
    }

    template <class Info>
    Texture texture(const Info& info, std::uint8_t channel = 0) {
        return texture(info.index, info.texCoord,
                       extension(info.extensions, "KHR_texture_transform"), channel);
    }

    Texture texture(const tinygltf::Value& info) {
        return texture(index_or_none(member(info, "index")),
                       static_cast<int>(number_or(member(info, "texCoord"), 0)),
                       member(member(info, "extensions"), "KHR_texture_transform"), 0);
    }

    void set_base_color(const std::vector<double>& factor, Texture map) {
        material.base_color = reflectance(factor);
        material.base_color_texture = map;
        if (source_.alphaMode != "MASK" && source_.alphaMode != "BLEND") return;
        material.opacity = share(factor[3]);
        if (source_.alphaMode == "MASK") material.alpha_cutoff = bounded(source_.alphaCutoff);
        map.channel = alpha_channel;
        if (map && map.image->has_alpha) material.opacity_texture = map;
    }

    void read_metallic_roughness() {
        const tinygltf::PbrMetallicRoughness& pbr = source_.pbrMetallicRoughness;
        set_base_color(pbr.baseColorFactor, texture(pbr.baseColorTexture));
        material.metallic = share(pbr.metallicFactor);
        material.roughness = share(pbr.roughnessFactor);
        material.metallic_texture = texture(pbr.metallicRoughnessTexture, blue_channel);
        material.roughness_texture = texture(pbr.metallicRoughnessTexture, green_channel);

        // An index of 0 stands for an infinite one.
        const double ior = number_or(member(extra("KHR_materials_ior"), "ior"), 1.5);
        material.ior = ior == 0 ? 1000 : static_cast<float>(std::clamp(ior, 1.0, 1000.0));
        const double head_on = std::pow((material.ior - 1.0) / (material.ior + 1.0), 2);
        const tinygltf::Value& specular = extra("KHR_materials_specular");
        material.specular =
            reflectance(numbers_or(member(specular, "specularColorFactor"), {1, 1, 1}), head_on) *
            share(number_or(member(specular, "specularFactor"), 1));
        material.specular_texture = texture(member(specular, "specularColorTexture"));
    }

    void read_specular_glossiness(const tinygltf::Value& glossy) {
        set_base_color(numbers_or(member(glossy, "diffuseFactor"), {1, 1, 1, 1}),
                       texture(member(glossy, "diffuseTexture")));
        material.specular = reflectance(numbers_or(member(glossy, "specularFactor"), {1, 1, 1}));
        material.specular_texture = texture(member(glossy, "specularGlossinessTexture"));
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
        material.transmission_texture = texture(member(transmission, "transmissionTexture"));
        material.thin = number_or(member(extra("KHR_materials_volume"), "thicknessFactor"), 0) <= 0;
    }

    void read_emission() {
        const double strength =
            number_or(member(extra("KHR_materials_emissive_strength"), "emissiveStrength"), 1);
        const auto radiance = [&](int c) {
            return bounded(std::max(0.0, source_.emissiveFactor[c] * strength));
        };
        material.emission = {radiance(0), radiance(1), radiance(2)};
        if (max_component(material.emission) == 0) return;
        material.emission_texture = texture(source_.emissiveTexture);
        // The factor is usually white, and the map mostly black: without it all would glow.
        if (source_.emissiveTexture.index >= 0 && !material.emission_texture)
            material.emission = {};
    }

    /// Unlit materials mostly come from scans, whose colours look right on a diffuse surface.
    void make_matte() {
        material.metallic = 0;
        material.specular = {};
        material.metallic_texture = material.roughness_texture = material.specular_texture = {};
    }

    Asset& asset_;
    int index_;
    const tinygltf::Material& source_;
};

}  // namespace

MaterialUse Materials::use(int index) {
    if (index < 0 || asset_.geometry_only()) return {};
    const auto [entry, is_new] = uses_.try_emplace(index);
    if (is_new) {
        MaterialReader reader(asset_, index);
        entry->second = {static_cast<std::uint32_t>(converted_.size()), reader.uv_set};
        converted_.push_back(std::move(reader.material));
    }
    return entry->second;
}

}  // namespace pluck::gltf
