#include "formats/json_scene/material_keys.hpp"

#include <cstddef>
#include <cstdint>

#include <fmt/format.h>

#include "formats/json_scene/keys.hpp"
#include "formats/json_scene/quantities.hpp"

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
        const std::size_t index = choice(*value, {"red", "green", "blue", "alpha", "luminance"});
        texture.luminance = index == 4;
        texture.channel = static_cast<std::uint8_t>(index % 4);
    }
    if (const json::Value* value = object.find("uv_set")) {
        texture.uv_set = static_cast<std::uint8_t>(value->integer(0, 1));
    }
    if (const json::Value* value = object.find("mipmaps")) texture.mipmaps = value->boolean();
}

}  // namespace

const json::Value* MaterialKeys::find(const std::string& key) {
    asked_.insert(key);
    return object_.find(key);
}

const json::Value& MaterialKeys::at(const std::string& key) {
    asked_.insert(key);
    return object_.at(key);
}

bool MaterialKeys::has(const std::string& key) {
    return find(key + "_texture") || find(key);
}

void MaterialKeys::read(const std::string& key, bool& flag) {
    if (const json::Value* value = find(key)) flag = value->boolean();
}

void MaterialKeys::read(const std::string& key, float& number, double low, double high) {
    if (const json::Value* value = find(key)) number = static_cast<float>(value->number(low, high));
}

void MaterialKeys::read(const std::string& key, Rgb& color, double most) {
    if (const json::Value* value = find(key)) color = read_color(*value, most);
}

void MaterialKeys::read(const std::string& key, Rgb& color, Texture& target, double most) {
    target = texture(key + "_texture", TextureUse::color);
    if (target) color = {1, 1, 1};
    read(key, color, most);
}

void MaterialKeys::read(const std::string& key, float& number, Texture& target, double most) {
    target = texture(key + "_texture");
    if (target) number = 1;
    read(key, number, 0, most);
}

Texture MaterialKeys::texture(const std::string& key, TextureUse use) {
    const json::Value* value = find(key);
    if (!value) return {};
    const bool has_options = value->is<json::Value::Object>();
    if (has_options) {
        check_keys(*value, {"image", "scale", "offset", "wrap", "nearest", "channel", "encoding",
                            "uv_set", "mipmaps"});
    }
    Texture result;
    if (const json::Value* encoding = has_options ? value->find("encoding") : nullptr) {
        const bool is_linear = choice(*encoding, {"linear", "srgb"}) == 0;
        result.encoding = is_linear ? Texture::Encoding::linear : Texture::Encoding::srgb;
        if (is_linear) use = TextureUse::raw;
    }
    const json::Value& file = has_options ? value->at("image") : *value;
    const std::string& name = file.string();
    if (!scene_file_.context.geometry_only) {
        const std::string place = fmt::format("{}:{}", scene_file_.source.name, file.line);
        result.image = scene_file_.context.texture(scene_file_.source.folder, name, place, use);
    }
    if (key == "opacity_texture" && result && result.image->has_alpha) result.channel = 3;
    if (has_options) read_texture_options(*value, result);
    return result;
}

void MaterialKeys::check_all_known() const {
    check_keys(object_, {asked_.begin(), asked_.end()});
}

}  // namespace pluck::json_scene
