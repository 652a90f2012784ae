#include "formats/gltf/asset.hpp"

#include <algorithm>
#include <array>
#include <limits>

#include <fmt/format.h>

#include "formats/gltf/schema.hpp"
#include "text/words.hpp"

namespace pluck::gltf {
namespace {

constexpr std::string_view draco_extension = "KHR_draco_mesh_compression";

constexpr auto supported_extensions = std::to_array<std::string_view>({
    "EXT_mesh_gpu_instancing",
    "EXT_meshopt_compression",
    draco_extension,
    "KHR_lights_punctual",
    "KHR_materials_anisotropy",
    "KHR_materials_clearcoat",
    "KHR_materials_emissive_strength",
    "KHR_materials_ior",
    "KHR_materials_pbrSpecularGlossiness",
    "KHR_materials_sheen",
    "KHR_materials_specular",
    "KHR_materials_transmission",
    "KHR_materials_unlit",
    "KHR_materials_volume",
    "KHR_mesh_quantization",
    "KHR_meshopt_compression",
    "KHR_node_visibility",
});

bool is_supported(std::string_view extension_name) {
    return std::ranges::count(supported_extensions, extension_name) > 0;
}

void check_version(const json::Value& asset) {
    const json::Value* least = asset.find("minVersion");
    const json::Value& version = least ? *least : asset.at("version");
    const std::string text =
        version.is<double>() ? fmt::format("{}", version.number()) : version.string();
    if (least ? text != "2.0" : text != "2" && !text.starts_with("2.")) {
        version.fail(fmt::format("glTF {} cannot be read, only 2.0", text::excerpt(text)));
    }
}

void parse_model(const std::string& text, tinygltf::Model& model) {
    if (text.size() > std::numeric_limits<unsigned>::max())
        throw FormatError("its JSON is over 4 GiB");
    std::string errors, warnings;
    if (tinygltf::TinyGLTF().LoadASCIIFromString(&model, &errors, &warnings, text.data(),
                                                 static_cast<unsigned>(text.size()), "",
                                                 tinygltf::NO_REQUIRE)) {
        return;
    }
    // Lines before the last are about errors that it passed over.
    if (errors.ends_with('\n')) errors.pop_back();
    throw FormatError(errors.substr(errors.rfind('\n') + 1, 200));
}

}  // namespace

Asset::Asset(const json::Value& root, std::string_view binary_chunk, const scenes::Source& source,
             scenes::LoadContext& context)
    : root_(root),
      source_(source),
      context_(context),
      buffers_(root, binary_chunk, source, context) {
    check_version(root.at("asset"));
    check_extensions();
    parse_model(checked_json(root), model_);
    read_hidden_members();
}

/// tinygltf refuses indices without a buffer view, as Draco's are; and a build of it that knows
/// Draco would look for the buffers that it was not given.
void Asset::read_hidden_members() {
    for (std::size_t mesh = 0; mesh < model_.meshes.size(); ++mesh) {
        const auto given = root_.at("meshes").list()[mesh].items_at("primitives");
        std::vector<tinygltf::Primitive>& parsed = model_.meshes[mesh].primitives;
        for (std::size_t i = 0; i < parsed.size(); ++i) {
            const json::Value* indices = given[i].find("indices");
            if (indices) parsed[i].indices = static_cast<int>(indices->number());
            const json::Value* extensions = given[i].find("extensions");
            const json::Value* draco = extensions ? extensions->find(draco_extension) : nullptr;
            if (draco) draco_.emplace(&parsed[i], draco);
        }
    }
}

const json::Value* Asset::draco_of(const tinygltf::Primitive& primitive) const {
    const auto found = draco_.find(&primitive);
    if (found == draco_.end()) return nullptr;
    const bool has_plain_copy =
        model_.accessors[primitive.attributes.at("POSITION")].bufferView >= 0;
    return has_plain_copy && !requires_extension(root_, draco_extension) ? nullptr : found->second;
}

void Asset::warn(std::string_view line) const {
    context_.warn(fmt::format("{}: {}", source_.name, line));
}

void Asset::check_extensions() const {
    for (const json::Value& item : root_.items_at("extensionsRequired")) {
        const std::string& name = item.string();
        // A texture that cannot be read costs a warning, and not the model.
        if (is_supported(name) || name.find("_texture_") != name.npos) continue;
        if (geometry_only() && name.find("_materials_") != name.npos) continue;
        const bool compresses = name.ends_with("_compression");
        item.fail(fmt::format("the extension {} is not supported; export without {}",
                              text::excerpt(name), compresses ? "compression" : "it"));
    }
    for (const json::Value& item : root_.items_at("extensionsUsed")) {
        if (!is_supported(item.string()) && item.string().starts_with("KHR_materials_")) {
            warn(fmt::format("the extension {} is ignored", text::excerpt(item.string())));
        }
    }
}

std::shared_ptr<const ByteImage> Asset::open_image(int index) {
    constexpr TextureUse use = TextureUse::raw;  // glTF has colour spaces ignored
    const json::Value& entry = root_.at("images").list()[index];
    const std::string place = fmt::format("{}: images[{}]", source_.name, index);
    if (const json::Value* view = entry.find("bufferView")) {
        const std::string_view bytes = buffer_view(static_cast<int>(view->number()));
        return context_.texture(std::as_bytes(std::span(bytes)), place, use);
    }
    const std::string& uri = entry.at("uri").string();
    if (!uri.starts_with("data:"))
        return context_.texture(source_.folder, file_name_of(uri, source_, context_), place, use);
    const std::string bytes = decode_data_uri(uri).value_or("");
    return context_.texture(std::as_bytes(std::span(bytes)), place, use);
}

std::shared_ptr<const ByteImage> Asset::image(int index) {
    if (!images_.contains(index)) images_.emplace(index, open_image(index));
    return images_.at(index);
}

std::shared_ptr<const ByteImage> Asset::image_of_texture(int index) {
    const tinygltf::Texture& texture = model_.textures[index];
    std::array sources{
        texture.source,
        index_or_none(member(extension(texture.extensions, "EXT_texture_webp"), "source"))};
    if (requires_extension(root_, "EXT_texture_webp")) std::ranges::reverse(sources);
    for (const int source : sources) {
        if (source >= 0 && image(source)) return image(source);
    }
    if (sources != std::array{-1, -1}) return nullptr;
    warn(texture.extensions.contains("KHR_texture_basisu")
             ? "its KTX2 textures are left out; export them as PNG, JPEG or WebP"
             : "textures without a PNG, JPEG or WebP image are left out");
    return nullptr;
}

}  // namespace pluck::gltf
