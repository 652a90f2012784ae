#include "formats/mitsuba/textures.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory>
#include <string>

#include <fmt/format.h>

#include "formats/mitsuba/bitmap.hpp"
#include "text/words.hpp"

namespace pluck::mitsuba {
namespace {

constexpr Rgb grey(float level) {
    return {level, level, level};
}

Rgb clamped(Rgb color, float most) {
    return {std::clamp(color.r, 0.f, most), std::clamp(color.g, 0.f, most),
            std::clamp(color.b, 0.f, most)};
}

/// `source` is the texture that it came from, if any.
Textured<float> to_number(Textured<Rgb> input, const Plugin* source) {
    // Mitsuba 3 swaps the squares of a checkerboard that it reads as one number.
    if (source && source->type == "checkerboard" && !source->is_legacy()) {
        input.texture.transform.offset.u += 0.5f;
    }
    const Rgb color = input.value;
    return {color == grey(color.r) ? color.r : luminance(color), input.texture};
}

const Plugin* texture_in(const Plugin& owner, std::string_view name) {
    const Property* property = owner.find(name);
    return property ? property->plugin("texture") : nullptr;
}

std::shared_ptr<const ByteImage> checker_image(Rgb even, Rgb odd) {
    ByteImage image{.width = 2, .height = 2};
    for (const Rgb color : {even, odd, odd, even}) {
        for (const float value : {color.r, color.g, color.b, 1.f}) {
            image.rgba_float.push_back(value);
            image.rgba.push_back(
                static_cast<std::uint8_t>(std::lround(255 * linear_to_srgb(value))));
        }
    }
    return std::make_shared<const ByteImage>(std::move(image));
}

}  // namespace

bool is_vertex_color(const Plugin& texture) {
    if (texture.type == "scale") {
        for (const Property& property : texture.properties) {
            if (const Plugin* nested = property.plugin("texture")) return is_vertex_color(*nested);
        }
    }
    if (texture.type != "mesh_attribute") return texture.type == "vertexcolors";
    return texture.at("name").string() == "vertex_color";
}

bool is_base_color(const Plugin& owner, std::string_view name) {
    if (owner.tag != "bsdf") return false;
    if (owner.type.ends_with("conductor")) return name == "specular_reflectance";
    if (owner.type.ends_with("dielectric")) return name == "specular_transmittance";
    return name == "reflectance" || name == "diffuse_reflectance" || name == "base_color" ||
           name == "transmittance";
}

Textured<Rgb> Textures::reflectance(const Plugin& owner, std::string_view name, float absent) {
    Textured<Rgb> input = lookup(owner, name, grey(absent), Quantity::reflectance);
    if (max_component(input.value) > 1.001f) {
        const Property& property = owner.at(name);
        inputs.warn(property.place, text::excerpt(property.written_name) + " is clamped to 1");
    }
    input.value = clamped(input.value, 1);
    return input;
}

Textured<float> Textures::fraction(const Plugin& owner, std::string_view name, float absent) {
    Textured<float> input = to_number(reflectance(owner, name, absent), texture_in(owner, name));
    input.value = std::min(input.value, 1.f);
    return input;
}

Textured<Rgb> Textures::emission(const Plugin& owner, std::string_view name) {
    return lookup(owner, name, grey(1), Quantity::emission);
}

Textured<float> Textures::number(const Plugin& owner, std::string_view name, float absent) {
    return to_number(lookup(owner, name, grey(absent), Quantity::reflectance),
                     texture_in(owner, name));
}

Textured<float> Textures::number(const Plugin& texture) {
    if (is_vertex_color(texture)) {
        inputs.warn(texture.place, "vertex colours are ignored as a bump or normal map");
        return {};
    }
    return to_number(read(texture, Quantity::reflectance).value_or(Textured<Rgb>{}), &texture);
}

Rgb Textures::constant(const Plugin& owner, std::string_view name, Rgb absent, Quantity quantity) {
    const Textured<Rgb> input = lookup(owner, name, absent, quantity);
    if (!input.texture) return input.value;
    const Property& property = owner.at(name);
    inputs.warn(property.place,
                fmt::format("a texture is ignored as {} of {}",
                            text::excerpt(property.written_name), owner.description()));
    return absent;
}

Textured<Rgb> Textures::lookup(const Plugin& owner, std::string_view name, Rgb absent,
                               Quantity quantity) {
    const Property* property = owner.find(name);
    const Plugin* texture = texture_in(owner, name);
    if (texture && is_vertex_color(*texture) && !is_base_color(owner, name)) {
        inputs.warn(property->place,
                    fmt::format("vertex colours are ignored as {} of {}",
                                text::excerpt(property->written_name), owner.description()));
        return {absent};
    }
    return (property ? read(*property, quantity) : Value()).value_or(Textured<Rgb>{absent});
}

Textures::Value Textures::read(const Property& property, Quantity quantity) {
    if (const Plugin* spectrum = property.plugin("spectrum")) return read(*spectrum, quantity);
    if (const Plugin* texture = property.plugin("texture")) return read(*texture, quantity);
    const double* level = property.get_if<double>();
    if (!level && !property.get_if<Rgb>()) property.fail("must be a number, a colour or a texture");
    const Rgb color = level ? grey(static_cast<float>(*level)) : *property.get_if<Rgb>();
    if (color != clamped(color, Mesh::max_coordinate)) property.fail("must be from 0 to 1e18");
    return Textured<Rgb>{color};
}

const Textures::Value& Textures::read(const Plugin& plugin, Quantity quantity) {
    const auto [entry, is_new] = cache_.try_emplace({&plugin, quantity});
    if (!is_new) return entry->second;
    if (plugin.tag == "spectrum") {
        return entry->second = Textured<Rgb>{read_spectrum(plugin, quantity, inputs)};
    }
    entry->second = read_texture(plugin, quantity);
    inputs.warn_of_unused(plugin);
    return entry->second;
}

Textures::Value Textures::read_texture(const Plugin& texture, Quantity quantity) {
    if (texture.type == "bitmap") {
        const Texture bitmap = read_bitmap(texture, inputs);
        return bitmap ? Value({grey(1), bitmap}) : std::nullopt;
    }
    if (texture.type == "checkerboard") return read_checkerboard(texture, quantity);
    if (texture.type == "scale") return read_scaled(texture, quantity);
    if (is_vertex_color(texture)) return Textured<Rgb>{grey(1)};
    inputs.warn_of_whole(texture, "is not supported, and is left out");
    return std::nullopt;
}

Textures::Value Textures::read_checkerboard(const Plugin& texture, Quantity quantity) {
    const Rgb even = constant(texture, "color0", grey(0.4f), quantity);
    const Rgb odd = constant(texture, "color1", grey(0.2f), quantity);
    const float peak = std::max({1.f, max_component(even), max_component(odd)});
    return Textured<Rgb>{grey(peak),
                         {.image = checker_image(even / peak, odd / peak),
                          .transform = read_uv_transform(texture),
                          .nearest = true,
                          .luminance = true,
                          .mipmaps = false}};
}

Textures::Value Textures::read_scaled(const Plugin& texture, Quantity quantity) {
    const Rgb scale = constant(texture, "scale", grey(1));
    const Plugin* nested = texture.child("texture");
    Value value = nested ? read(*nested, quantity) : read(texture.at("value"), quantity);
    if (value) value->value = clamped(value->value * scale, Mesh::max_coordinate);
    return value;
}

}  // namespace pluck::mitsuba
