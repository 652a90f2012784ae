#include "gltf/schema.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <optional>

#include <fmt/format.h>

namespace pluck::gltf {
namespace {

enum class Kind { boolean, number, integer, size, index, string, object, dictionary };

/// What a property must be.
struct Rule {
    std::string_view key;
    Kind kind;
    /// Of an object, its properties. Of a dictionary, one rule for all its values.
    std::vector<Rule> members;
    /// Of an index: the list that it refers to.
    std::string_view target;
    /// Of a list, which holds values of `kind`: 0 for any length.
    std::optional<std::size_t> length;
    bool is_required = false, is_hidden = false;
};

Rule number(std::string_view key) {
    return {key, Kind::number};
}

Rule integer(std::string_view key) {
    return {key, Kind::integer};
}

Rule byte_count(std::string_view key) {
    return {key, Kind::size};
}

Rule string(std::string_view key) {
    return {key, Kind::string};
}

Rule index_of(std::string_view target, std::string_view key) {
    return {key, Kind::index, {}, target};
}

Rule object(std::string_view key, std::vector<Rule> members) {
    return {key, Kind::object, std::move(members)};
}

Rule attributes(std::string_view key) {
    return {key, Kind::dictionary, {index_of("accessors", "")}};
}

Rule list(Rule item, std::size_t length = 0) {
    item.length = length;
    return item;
}

Rule objects(std::string_view key, std::vector<Rule> members) {
    return list(object(key, std::move(members)));
}

Rule required(Rule rule) {
    rule.is_required = true;
    return rule;
}

Rule hidden(Rule rule) {
    rule.is_hidden = true;
    return rule;
}

Rule texture_rule(std::string_view key) {
    const Rule transform =
        object("KHR_texture_transform", {list(number("offset"), 2), number("rotation"),
                                         list(number("scale"), 2), integer("texCoord")});
    return object(key, {required(index_of("textures", "index")), integer("texCoord"),
                        number("scale"), object("extensions", {transform})});
}

Rule material_rule() {
    const Rule extensions =
        object("extensions",
               {
                   object("KHR_materials_emissive_strength", {number("emissiveStrength")}),
                   object("KHR_materials_ior", {number("ior")}),
                   object("KHR_materials_specular",
                          {number("specularFactor"), list(number("specularColorFactor"), 3),
                           texture_rule("specularColorTexture")}),
                   object("KHR_materials_transmission",
                          {number("transmissionFactor"), texture_rule("transmissionTexture")}),
                   object("KHR_materials_volume", {number("thicknessFactor")}),
                   object("KHR_materials_unlit", {}),
                   object("KHR_materials_pbrSpecularGlossiness",
                          {list(number("diffuseFactor"), 4), list(number("specularFactor"), 3),
                           number("glossinessFactor"), texture_rule("diffuseTexture"),
                           texture_rule("specularGlossinessTexture")}),
               });
    const Rule surface = object(
        "pbrMetallicRoughness",
        {list(number("baseColorFactor"), 4), number("metallicFactor"), number("roughnessFactor"),
         texture_rule("baseColorTexture"), texture_rule("metallicRoughnessTexture")});
    return objects("materials", {string("name"), surface, texture_rule("normalTexture"),
                                 texture_rule("emissiveTexture"), list(number("emissiveFactor"), 3),
                                 string("alphaMode"), number("alphaCutoff"), extensions});
}

Rule accessor_rule() {
    const Rule view = required(index_of("bufferViews", "bufferView"));
    const Rule component_type = required(integer("componentType"));
    const Rule sparse = object(
        "sparse", {required(integer("count")),
                   required(object("indices", {view, integer("byteOffset"), component_type})),
                   required(object("values", {view, integer("byteOffset")}))});
    return objects("accessors", {index_of("bufferViews", "bufferView"),
                                 byte_count("byteOffset"),
                                 component_type,
                                 {"normalized", Kind::boolean},
                                 required(integer("count")),
                                 required(string("type")),
                                 sparse});
}

Rule mesh_rule() {
    const Rule primitives =
        objects("primitives",
                {required(attributes("attributes")), index_of("accessors", "indices"),
                 index_of("materials", "material"), integer("mode"), list(attributes("targets"))});
    return objects("meshes", {required(primitives), list(number("weights"))});
}

Rule node_rule() {
    const Rule extensions = object(
        "extensions", {object("KHR_lights_punctual", {required(index_of("lights", "light"))}),
                       object("EXT_mesh_gpu_instancing", {attributes("attributes")})});
    return objects("nodes", {list(index_of("nodes", "children")), index_of("meshes", "mesh"),
                             index_of("cameras", "camera"), index_of("skins", "skin"),
                             list(number("matrix"), 16), list(number("translation"), 3),
                             list(number("rotation"), 4), list(number("scale"), 3),
                             list(number("weights")), extensions});
}

Rule camera_rule() {
    return objects(
        "cameras",
        {required(string("type")),
         object("perspective", {required(number("yfov")), number("aspectRatio"), number("znear")}),
         object("orthographic", {required(number("xmag")), required(number("ymag")),
                                 number("znear"), number("zfar")})});
}

Rule light_rule() {
    return objects("lights",
                   {required(string("type")), list(number("color"), 3), number("intensity"),
                    object("spot", {number("innerConeAngle"), number("outerConeAngle")})});
}

Rule file_rule() {
    return object(
        "",
        {
            object("asset", {string("version")}),
            hidden(objects("buffers", {string("uri"), required(byte_count("byteLength"))})),
            hidden(objects("images", {string("uri"), index_of("bufferViews", "bufferView")})),
            objects("bufferViews",
                    {required(index_of("buffers", "buffer")), byte_count("byteOffset"),
                     required(byte_count("byteLength")), integer("byteStride")}),
            objects("samplers", {integer("magFilter"), integer("wrapS"), integer("wrapT")}),
            objects("textures", {index_of("samplers", "sampler"), index_of("images", "source")}),
            objects("skins", {required(list(index_of("nodes", "joints"))),
                              index_of("accessors", "inverseBindMatrices")}),
            objects("scenes", {list(index_of("nodes", "nodes"))}),
            index_of("scenes", "scene"),
            object("extensions", {object("KHR_lights_punctual", {light_rule()})}),
            accessor_rule(),
            mesh_rule(),
            material_rule(),
            node_rule(),
            camera_rule(),
        });
}

/// Copies values to `text` as it checks them.
class Checker {
public:
    explicit Checker(const json::Value& root) : root_(root) {}

    std::string text;

    void copy_item(const json::Value& value, const Rule& rule) {
        constexpr std::uint64_t most_bytes = std::uint64_t{1} << 48;
        switch (rule.kind) {
            case Kind::boolean:
                return write(value.boolean());
            // With an exponent, since tinygltf cuts whole numbers to 32 bits.
            case Kind::number:
                return write(fmt::format("{:.16e}", value.number()));
            case Kind::integer:
                return write(value.integer(0, std::numeric_limits<int>::max()));
            case Kind::size:
                return write(value.integer(0, most_bytes));
            case Kind::index:
                return write(checked_index(value, rule.target));
            case Kind::string:
                return rule.key == "uri" ? void(value.string()) : write_string(value.string());
            case Kind::object:
            case Kind::dictionary:
                return copy_members(value, rule);
        }
    }

private:
    template <class T>
    void write(const T& value) {
        fmt::format_to(std::back_inserter(text), "{}", value);
    }

    void write_string(std::string_view string) {
        text += '"';
        for (const char c : string) {
            const bool is_special = c == '"' || c == '\\' || static_cast<unsigned char>(c) < ' ';
            is_special ? write(fmt::format("\\u{:04x}", int{c})) : write(c);
        }
        text += '"';
    }

    void close(char bracket) {
        if (text.back() == ',') text.pop_back();
        text += bracket;
    }

    std::size_t length_of(std::string_view target) const {
        const json::Value* owner = &root_;
        if (target == "lights") {
            owner = owner->find("extensions");
            if (owner) owner = owner->find("KHR_lights_punctual");
        }
        const json::Value* items = owner ? owner->find(target) : nullptr;
        return items ? items->list().size() : 0;
    }

    std::uint64_t checked_index(const json::Value& value, std::string_view target) {
        const auto [length, is_new] = lengths_.try_emplace(target);
        if (is_new) length->second = length_of(target);
        const std::uint64_t index = value.integer(0, std::numeric_limits<int>::max());
        if (index >= length->second) {
            value.fail(fmt::format("refers to {}[{}], but the file has {}", target, index,
                                   length->second));
        }
        return index;
    }

    void copy_property(std::string_view key, const json::Value& value, const Rule& rule) {
        const std::size_t start = text.size();
        write_string(key);
        text += ':';
        if (rule.length) {
            text += '[';
            for (const json::Value& item :
                 *rule.length ? value.tuple(*rule.length) : value.list()) {
                copy_item(item, rule);
                text += ',';
            }
            close(']');
        } else {
            copy_item(value, rule);
        }
        text += ',';
        if (rule.is_hidden) text.resize(start);
    }

    void copy_members(const json::Value& value, const Rule& rule) {
        const json::Value::Object& members = value.object();
        text += '{';
        if (rule.kind == Kind::dictionary) {
            for (const auto& [key, member] : members) copy_property(key, member, rule.members[0]);
            return close('}');
        }
        for (const Rule& property : rule.members) {
            const json::Value* member =
                property.is_required ? &value.at(property.key) : value.find(property.key);
            if (member) copy_property(property.key, *member, property);
        }
        close('}');
    }

    const json::Value& root_;
    std::map<std::string_view, std::size_t> lengths_;
};

}  // namespace

std::string checked_json(const json::Value& root) {
    Checker checker(root);
    checker.copy_item(root, file_rule());
    return std::move(checker.text);
}

}  // namespace pluck::gltf
