#include "formats/gltf/rules.hpp"

#include <utility>

namespace pluck::gltf {
namespace {

Rule boolean(std::string_view key) {
    return {key, Kind::boolean};
}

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

/// A name has no bearing on the geometry, so one that is no string is passed over.
Rule name() {
    Rule rule = string("name");
    rule.is_lenient = true;
    return rule;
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
    const Rule extensions = object(
        "extensions",
        {
            object("KHR_materials_emissive_strength", {number("emissiveStrength")}),
            object("KHR_materials_ior", {number("ior")}),
            object("KHR_materials_specular",
                   {number("specularFactor"), list(number("specularColorFactor"), 3),
                    texture_rule("specularTexture"), texture_rule("specularColorTexture")}),
            object("KHR_materials_anisotropy",
                   {number("anisotropyStrength"), number("anisotropyRotation"),
                    texture_rule("anisotropyTexture")}),
            object("KHR_materials_clearcoat",
                   {number("clearcoatFactor"), number("clearcoatRoughnessFactor"),
                    texture_rule("clearcoatTexture"), texture_rule("clearcoatRoughnessTexture"),
                    texture_rule("clearcoatNormalTexture")}),
            object("KHR_materials_sheen",
                   {list(number("sheenColorFactor"), 3), number("sheenRoughnessFactor"),
                    texture_rule("sheenColorTexture"), texture_rule("sheenRoughnessTexture")}),
            object("KHR_materials_transmission",
                   {number("transmissionFactor"), texture_rule("transmissionTexture")}),
            object("KHR_materials_volume",
                   {number("thicknessFactor"), number("attenuationDistance"),
                    list(number("attenuationColor"), 3)}),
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
                                 string("alphaMode"), number("alphaCutoff"), boolean("doubleSided"),
                                 extensions});
}

Rule buffer_view_rule() {
    const std::vector<Rule> range{required(index_of("buffers", "buffer")), byte_count("byteOffset"),
                                  required(byte_count("byteLength")), integer("byteStride")};
    Rule views = objects("bufferViews", range);
    views.members.push_back(
        hidden(object("extensions", {object("EXT_meshopt_compression", range),
                                     object("KHR_meshopt_compression", range)})));
    return views;
}

Rule accessor_rule() {
    const Rule view = required(index_of("bufferViews", "bufferView"));
    const Rule component_type = required(integer("componentType"));
    const Rule sparse = object(
        "sparse", {required(integer("count")),
                   required(object("indices", {view, integer("byteOffset"), component_type})),
                   required(object("values", {view, integer("byteOffset")}))});
    return objects("accessors", {index_of("bufferViews", "bufferView"), byte_count("byteOffset"),
                                 component_type, boolean("normalized"), required(integer("count")),
                                 required(string("type")), sparse});
}

Rule mesh_rule() {
    const Rule draco = object("KHR_draco_mesh_compression",
                              {required(index_of("bufferViews", "bufferView")),
                               required({"attributes", Kind::dictionary, {integer("")}})});
    const Rule primitives = objects(
        "primitives", {required(attributes("attributes")), hidden(index_of("accessors", "indices")),
                       index_of("materials", "material"), integer("mode"),
                       list(attributes("targets")), hidden(object("extensions", {draco}))});
    return objects("meshes", {name(), required(primitives), list(number("weights"))});
}

Rule node_rule() {
    const Rule extensions = object(
        "extensions", {object("KHR_lights_punctual", {required(index_of("lights", "light"))}),
                       object("EXT_mesh_gpu_instancing", {attributes("attributes")}),
                       object("KHR_node_visibility", {boolean("visible")})});
    return objects("nodes", {name(), list(index_of("nodes", "children")),
                             index_of("meshes", "mesh"), index_of("cameras", "camera"),
                             index_of("skins", "skin"), list(number("matrix"), 16),
                             list(number("translation"), 3), list(number("rotation"), 4),
                             list(number("scale"), 3), list(number("weights")), extensions});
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
    return objects(
        "lights",
        {required(string("type")), list(number("color"), 3), number("intensity"), number("range"),
         object("spot", {number("innerConeAngle"), number("outerConeAngle")})});
}

}  // namespace

Rule file_rule() {
    return object(
        "", {
                hidden(objects("buffers", {string("uri"), required(byte_count("byteLength"))})),
                hidden(objects("images", {string("uri"), index_of("bufferViews", "bufferView")})),
                buffer_view_rule(),
                objects("samplers", {integer("magFilter"), integer("minFilter"), integer("wrapS"),
                                     integer("wrapT")}),
                objects("textures", {index_of("samplers", "sampler"), index_of("images", "source"),
                                     object("extensions", {object("EXT_texture_webp",
                                                                  {index_of("images", "source")}),
                                                           object("KHR_texture_basisu", {})})}),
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

}  // namespace pluck::gltf
