#include "formats/assimp/materials.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>

#include <fmt/format.h>

#include "formats/common/phong.hpp"
#include "text/words.hpp"

namespace pluck::scenes {
namespace {

// Assimp's names of properties are macros that stand for three arguments.

std::optional<float> number_property(const aiMaterial& material, const char* key, unsigned type,
                                     unsigned index) {
    float value = 0;
    const bool is_given = material.Get(key, type, index, value) == aiReturn_SUCCESS;
    return is_given && std::isfinite(value) ? std::optional(value) : std::nullopt;
}

std::optional<Rgb> color_property(const aiMaterial& material, const char* key, unsigned type,
                                  unsigned index) {
    aiColor3D c;
    if (material.Get(key, type, index, c) != aiReturn_SUCCESS || !std::isfinite(c.r + c.g + c.b)) {
        return std::nullopt;
    }
    return Rgb{std::max(c.r, 0.0f), std::max(c.g, 0.0f), std::max(c.b, 0.0f)};
}

Wrap wrap_property(const aiMaterial& material, const char* key, unsigned type, unsigned index) {
    int mode = aiTextureMapMode_Wrap;
    material.Get(key, type, index, mode);
    if (mode == aiTextureMapMode_Wrap) return Wrap::repeat;
    return mode == aiTextureMapMode_Mirror ? Wrap::mirror : Wrap::clamp;
}

}  // namespace

const ImportedMaterials::Use& ImportedMaterials::use(unsigned index) {
    const auto [entry, is_new] = uses_.try_emplace(index);
    if (!is_new || index >= imported_.mNumMaterials) return entry->second;
    const aiMaterial& source = *imported_.mMaterials[index];
    if (source.GetName() == aiString(AI_DEFAULT_MATERIAL_NAME)) return entry->second;
    uv_set_ = -1;
    const Material& material = converted_.emplace_back(convert(source));
    return entry->second = {static_cast<std::uint32_t>(converted_.size() - 1),
                            static_cast<unsigned>(std::max(uv_set_, 0)),
                            static_cast<bool>(material.base_color_texture)};
}

/// In both formats a texture replaces its colour or number.
Material ImportedMaterials::convert(const aiMaterial& source) {
    using enum TextureUse;
    constexpr Rgb white{1, 1, 1};
    Material m{.name = source.GetName().C_Str()};
    m.base_color_texture =
        texture(source, {aiTextureType_BASE_COLOR, aiTextureType_DIFFUSE}, color);
    m.specular_texture = texture(source, {aiTextureType_SPECULAR}, color);
    m.emission_texture =
        texture(source, {aiTextureType_EMISSION_COLOR, aiTextureType_EMISSIVE}, color);
    m.metallic_texture = texture(source, {aiTextureType_METALNESS}, raw);
    m.roughness_texture = texture(source, {aiTextureType_DIFFUSE_ROUGHNESS}, raw);

    // The colour beside a texture that is missing means nothing.
    std::optional<Rgb> diffuse = color_property(source, AI_MATKEY_BASE_COLOR);
    if (!diffuse) diffuse = color_property(source, AI_MATKEY_COLOR_DIFFUSE);
    if (diffuse && source.GetTextureCount(aiTextureType_DIFFUSE) == 0) {
        m.base_color = at_most(*diffuse, 1);
    }
    if (m.base_color_texture) m.base_color = white;
    const Rgb specular = color_property(source, AI_MATKEY_COLOR_SPECULAR).value_or(Rgb{});
    m.specular = at_most(m.specular_texture ? white : specular, max_dielectric_f0);
    if (source.GetTextureCount(aiTextureType_EMISSIVE) == 0) {
        m.emission = color_property(source, AI_MATKEY_COLOR_EMISSIVE).value_or(Rgb{});
    }
    if (m.emission_texture) m.emission = white;

    const float metallic = number_property(source, AI_MATKEY_METALLIC_FACTOR).value_or(0);
    m.metallic = m.metallic_texture ? 1 : unit_range(metallic);
    if (const auto exponent = number_property(source, AI_MATKEY_SHININESS)) {
        m.roughness = roughness_of_exponent(*exponent);
    }
    const auto roughness = number_property(source, AI_MATKEY_ROUGHNESS_FACTOR);
    m.roughness = m.roughness_texture ? 1 : unit_range(roughness.value_or(m.roughness));

    m.normal_texture = texture(source, {aiTextureType_NORMALS, aiTextureType_NORMAL_CAMERA}, raw);
    const Texture bump = texture(source, {aiTextureType_HEIGHT}, raw);
    if (bump && !m.normal_texture) m.normal_texture = bump;
    // Either slot is used for either kind of map.
    if (m.normal_texture && !looks_like_normals(*m.normal_texture.image)) {
        std::swap(m.normal_texture, m.bump_texture);
    }
    read_opacity(source, m);
    return m;
}

void ImportedMaterials::read_opacity(const aiMaterial& source, Material& material) {
    Texture mask = texture(source, {aiTextureType_OPACITY}, TextureUse::raw);
    if (!mask) {
        material.opacity = unit_range(number_property(source, AI_MATKEY_OPACITY).value_or(1));
        if (material.opacity == 0) {
            context_.warn(source_.name +
                          ": an opacity of 0 is taken for 1, as some exporters mean");
            material.opacity = 1;
        }
        return cut_out_clear_texels(material);
    }
    aiString mask_name, color_name;
    source.Get(AI_MATKEY_TEXTURE_OPACITY(0), mask_name);
    source.Get(AI_MATKEY_TEXTURE_DIFFUSE(0), color_name);
    if (mask_name == color_name || has_clear_texels(*mask.image)) mask.channel = alpha_channel;
    if (mask.channel != alpha_channel || mask.image->has_alpha) material.opacity_texture = mask;
}

/// The first of `types` that the material has.
Texture ImportedMaterials::texture(const aiMaterial& source,
                                   std::initializer_list<aiTextureType> types, TextureUse use) {
    for (const aiTextureType type : types) {
        aiString name;
        if (source.Get(AI_MATKEY_TEXTURE(type, 0), name) != aiReturn_SUCCESS) continue;
        const auto [image, is_new] = images_.try_emplace({name.C_Str(), use});
        if (is_new) image->second = open_image(name.C_Str(), use);
        if (!image->second) continue;
        if (uv_set_ < 0) source.Get(AI_MATKEY_UVWSRC(type, 0), uv_set_);

        aiUVTransform map;
        source.Get(AI_MATKEY_UVTRANSFORM(type, 0), map);
        const Uv scale{map.mScaling.x, map.mScaling.y};
        const Uv offset{map.mTranslation.x, map.mTranslation.y};
        const bool is_sound = std::isfinite(scale.u + scale.v + offset.u + offset.v);
        return {image->second, is_sound ? upward_uv_transform(scale, offset) : UvTransform{},
                wrap_property(source, AI_MATKEY_MAPPINGMODE_U(type, 0)),
                wrap_property(source, AI_MATKEY_MAPPINGMODE_V(type, 0))};
    }
    return {};
}

std::shared_ptr<const ByteImage> ImportedMaterials::open_image(const std::string& name,
                                                               TextureUse use) {
    const std::string place = fmt::format("{}: {}", source_.name, text::excerpt(name));
    // With a height of 0 it is an image file of `mWidth` bytes, as all are in these formats.
    if (const aiTexture* held = imported_.GetEmbeddedTexture(name.c_str());
        held && held->mHeight == 0 && held->mWidth > 0) {
        const auto* bytes = reinterpret_cast<const std::byte*>(held->pcData);
        return context_.texture({bytes, held->mWidth}, place, use);
    }
    if (archive_) {
        const std::string last = text::lower_case(name.substr(name.find_last_of("/\\") + 1));
        auto bytes = archive_->read(name);
        if (!bytes) bytes = archive_->read(archive_->name_ending_in('/' + last).value_or(last));
        if (bytes) return context_.texture(std::as_bytes(std::span(*bytes)), place, use);
    }
    return context_.texture(source_.folder, name, source_.name, use);
}

}  // namespace pluck::scenes
