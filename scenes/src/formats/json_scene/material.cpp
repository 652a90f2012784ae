// The materials of a JSON scene.
#include <fmt/format.h>

#include "formats/json_scene/keys.hpp"
#include "formats/json_scene/quantities.hpp"
#include "formats/json_scene/sections.hpp"

namespace pluck::json_scene {
namespace {

/// [u, v], or one number for both.
Uv read_pair(const json::Value& value) {
    const auto component = [&](int i) {
        return static_cast<float>(
            (value.is<double>() ? value : value.tuple(2)[i]).number(-largest, largest));
    };
    return {component(0), component(1)};
}

void read_texture_options(const json::Value& object, Texture& texture) {
    if (const json::Value* value = object.find("scale")) {
        const Uv scale = read_pair(*value);
        texture.transform = {{scale.u, 0}, {0, scale.v}, {}};
    }
    if (const json::Value* value = object.find("offset"))
        texture.transform.offset = read_pair(*value);
    if (const json::Value* value = object.find("nearest")) texture.nearest = value->boolean();
    if (const json::Value* value = object.find("wrap")) {
        texture.wrap_u = texture.wrap_v =
            static_cast<Wrap>(choice(*value, {"repeat", "clamp", "mirror"}));
    }
    if (const json::Value* value = object.find("channel")) {
        texture.channel =
            static_cast<std::uint8_t>(choice(*value, {"red", "green", "blue", "alpha"}));
    }
}

Texture read_texture(const json::Value& material, std::string_view key, TextureUse use,
                     const SceneFile& scene_file) {
    const json::Value* value = material.find(key);
    if (!value) return {};
    const bool has_options = value->is<json::Value::Object>();
    if (has_options) check_keys(*value, {"image", "scale", "offset", "wrap", "nearest", "channel"});

    Texture texture;
    const json::Value& file = has_options ? value->at("image") : *value;
    const std::string& name = file.string();
    if (!scene_file.context.geometry_only) {
        const std::string place = fmt::format("{}:{}", scene_file.source.name, file.line);
        texture.image = scene_file.context.texture(scene_file.source.folder, name, place, use);
    }
    if (key == "opacity_texture" && texture && texture.image->has_alpha) texture.channel = 3;
    if (has_options) read_texture_options(*value, texture);
    return texture;
}

}  // namespace

Material read_material(const json::Value& object, const SceneFile& scene_file) {
    check_keys(object, {"base_color",
                        "specular",
                        "emission",
                        "metallic",
                        "roughness",
                        "transmission",
                        "opacity",
                        "ior",
                        "thin",
                        "alpha_cutoff",
                        "normal_scale",
                        "bump_scale",
                        "base_color_texture",
                        "specular_texture",
                        "emission_texture",
                        "metallic_texture",
                        "roughness_texture",
                        "transmission_texture",
                        "opacity_texture",
                        "normal_texture",
                        "bump_texture"});

    // A texture multiplies its factor, which is then 1 unless given.
    const auto color = [&](const std::string& key, Rgb& factor, Texture& texture, double most) {
        texture = read_texture(object, key + "_texture", TextureUse::color, scene_file);
        if (texture) factor = {1, 1, 1};
        if (const json::Value* value = object.find(key)) factor = read_color(*value, most);
    };
    const auto share = [&](const std::string& key, float& factor, Texture& texture) {
        texture = read_texture(object, key + "_texture", TextureUse::raw, scene_file);
        if (texture) factor = 1;
        read_number(object, key, factor, 0, 1);
    };
    Material m;
    color("base_color", m.base_color, m.base_color_texture, 1);
    color("specular", m.specular, m.specular_texture, 1);
    color("emission", m.emission, m.emission_texture, largest);
    share("metallic", m.metallic, m.metallic_texture);
    share("roughness", m.roughness, m.roughness_texture);
    share("transmission", m.transmission, m.transmission_texture);
    share("opacity", m.opacity, m.opacity_texture);

    read_number(object, "ior", m.ior, 1, 1000);
    if (const json::Value* thin = object.find("thin")) m.thin = thin->boolean();
    if (const json::Value* cutoff = object.find("alpha_cutoff")) {
        m.alpha_cutoff = static_cast<float>(cutoff->number(0, 1));
    }
    m.normal_texture = read_texture(object, "normal_texture", TextureUse::raw, scene_file);
    read_number(object, "normal_scale", m.normal_scale, -largest, largest);
    m.bump_texture = read_texture(object, "bump_texture", TextureUse::raw, scene_file);
    read_number(object, "bump_scale", m.bump_scale, -largest, largest);
    return m;
}

}  // namespace pluck::json_scene
