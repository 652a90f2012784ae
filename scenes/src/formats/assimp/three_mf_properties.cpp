#include "formats/assimp/three_mf_properties.hpp"

#include <charconv>
#include <span>
#include <utility>

#include <fmt/format.h>

#include "formats/common/scanner.hpp"
#include "text/words.hpp"

namespace pluck::scenes {
namespace {

/// "#RRGGBB" in sRGB. An alpha may follow, which SolidWorks sets to 0 for opaque parts.
Rgb hex_color(const ThreeMfModel& model, pugi::xml_node element, const char* attribute) {
    const std::string_view text = element.attribute(attribute).value();
    std::uint32_t rgb = 0;
    if (text.size() < 7 || text[0] != '#' ||
        std::from_chars(text.data() + 1, text.data() + 7, rgb, 16).ptr != text.data() + 7) {
        model.fail(element,
                   fmt::format("{} must be like #FF8000, not {}", attribute, text::excerpt(text)));
    }
    return color_from_hex(rgb);
}

Wrap tile_style(std::string_view style) {
    if (style == "mirror") return Wrap::mirror;
    return style == "clamp" || style == "none" ? Wrap::clamp : Wrap::repeat;
}

std::vector<std::string_view> words_of(pugi::xml_attribute attribute) {
    std::vector<std::string_view> words;
    std::string_view rest = attribute.value();
    for (auto word = take_word(rest); !word.empty(); word = take_word(rest)) words.push_back(word);
    return words;
}

/// The index of a property's value in a part's list, to which it is added on first use.
template <class T>
std::uint32_t index_in(Attribute<T>& attribute, const std::optional<T>& value,
                       std::map<const void*, std::uint32_t>& known) {
    if (!value) return no_index;
    const auto [entry, is_new] = known.try_emplace(&value, attribute.values.size());
    if (is_new) attribute.values.push_back(*value);
    return entry->second;
}

}  // namespace

void ThreeMfProperties::apply(const ThreeMfModel& model, pugi::xml_node object, RawPart& part) {
    std::map<const void*, std::uint32_t> known;
    for (const pugi::xml_node triangle :
         object.child("mesh").child("triangles").children("triangle")) {
        const std::size_t number = part.materials.size();
        part.materials.push_back(0);
        const bool has_own = !triangle.attribute("p1").empty();
        const pugi::xml_node owner = has_own && triangle.attribute("pid") ? triangle : object;
        const pugi::xml_node element =
            model.find_resource(owner.attribute("pid").as_string("none"));
        const Group& properties = group(model, element);
        if (properties.empty()) continue;

        const std::uint64_t first =
            has_own ? model.whole_number(triangle, "p1") : object.attribute("pindex").as_ullong();
        Triangle colors{}, uvs{};
        for (int corner = 2; corner >= 0; --corner) {
            const char* name = corner == 1 ? "p2" : "p3";
            const std::uint64_t index =
                corner > 0 && triangle.attribute(name) ? model.whole_number(triangle, name) : first;
            if (index >= properties.size()) {
                model.fail(triangle, fmt::format("property {} does not exist: its group has {}",
                                                 index, properties.size()));
            }
            part.materials.back() = properties[index].material;
            colors[corner] = index_in(part.mesh.colors, properties[index].color, known);
            uvs[corner] = index_in(part.mesh.uvs, properties[index].uv, known);
        }
        if (colors != no_indices) part.mesh.colors.add_face(number, colors);
        if (uvs != no_indices) part.mesh.uvs.add_face(number, uvs);
    }
}

const ThreeMfProperties::Group& ThreeMfProperties::group(const ThreeMfModel& model,
                                                         pugi::xml_node element) {
    const auto [entry, is_new] = groups_.try_emplace(element);
    if (is_new && element) entry->second = read_group(model, element);
    return entry->second;
}

ThreeMfProperties::Group ThreeMfProperties::read_group(const ThreeMfModel& model,
                                                       pugi::xml_node element) {
    const std::string_view kind = local_name(element.name());
    if (kind == "multiproperties") return top_layer(model, element);
    Group properties;
    for (const pugi::xml_node item : element.children()) {
        if (kind == "basematerials") {
            properties.push_back(
                {add({item.attribute("name").value(), hex_color(model, item, "displaycolor")})});
        } else if (kind == "colorgroup") {
            const auto [white, is_new] = shared_materials_.try_emplace({});
            if (is_new) white->second = add({.base_color = {1, 1, 1}});
            properties.push_back({white->second, hex_color(model, item, "color")});
        } else if (kind == "texture2dgroup") {
            const Uv uv{float(model.coordinate(item, "u")), float(model.coordinate(item, "v"))};
            properties.push_back({textured_material(model, element), std::nullopt, uv});
        } else {
            context_.warn(fmt::format("{}: {} is ignored", source_.name, text::excerpt(kind)));
        }
    }
    return properties;
}

ThreeMfProperties::Group ThreeMfProperties::top_layer(const ThreeMfModel& model,
                                                      pugi::xml_node element) {
    context_.warn(source_.name + ": of layered properties, only the top layer is shown");
    const std::vector<std::string_view> layers = words_of(element.attribute("pids"));
    const pugi::xml_node top = model.resource(layers.empty() ? "" : layers.back(), element);
    if (local_name(top.name()) == "multiproperties") model.fail(element, "a layer has layers");
    const Group& layer = group(model, top);
    Group properties;
    for (const pugi::xml_node item : element.children()) {
        const std::vector<std::string_view> indices = words_of(item.attribute("pindices"));
        const double index = indices.size() < layers.size()
                                 ? 0
                                 : parse_real(indices[layers.size() - 1]).value_or(-1);
        const bool exists = index >= 0 && index < double(layer.size());
        properties.push_back(exists ? layer[static_cast<std::size_t>(index)] : Property{});
    }
    return properties;
}

std::uint32_t ThreeMfProperties::textured_material(const ThreeMfModel& model,
                                                   pugi::xml_node group) {
    const pugi::xml_node element = model.resource(group.attribute("texid").value(), group);
    const auto [entry, is_new] = shared_materials_.try_emplace(element);
    if (!is_new) return entry->second;
    const std::string_view path = element.attribute("path").value();
    const std::string place = fmt::format("{}: {}", source_.name, text::excerpt(path));
    const std::optional<std::string> bytes = package_.read(path);
    if (!bytes) {
        context_.warn(place + ": the archive lacks this texture");
        return 0;
    }
    const Texture texture{
        .image = context_.texture(std::as_bytes(std::span(*bytes)), place, TextureUse::color),
        .wrap_u = tile_style(element.attribute("tilestyleu").value()),
        .wrap_v = tile_style(element.attribute("tilestylev").value()),
        .nearest = std::string_view(element.attribute("filter").value()) == "nearest"};
    if (texture) entry->second = add({.base_color = {1, 1, 1}, .base_color_texture = texture});
    return entry->second;
}

std::uint32_t ThreeMfProperties::add(Material material) {
    materials_.push_back(std::move(material));
    return static_cast<std::uint32_t>(materials_.size() - 1);
}

}  // namespace pluck::scenes
