#include "formats/gltf/asset.hpp"

#include <algorithm>
#include <array>
#include <limits>

#include <fmt/format.h>

#include "formats/gltf/schema.hpp"
#include "text/words.hpp"

namespace pluck::gltf {
namespace {

constexpr auto supported_extensions = std::to_array<std::string_view>({
    "EXT_mesh_gpu_instancing",
    "KHR_lights_punctual",
    "KHR_materials_emissive_strength",
    "KHR_materials_ior",
    "KHR_materials_pbrSpecularGlossiness",
    "KHR_materials_specular",
    "KHR_materials_transmission",
    "KHR_materials_unlit",
    "KHR_materials_volume",
    "KHR_mesh_quantization",
    "KHR_texture_transform",
});

bool is_supported(std::string_view extension_name) {
    return std::ranges::count(supported_extensions, extension_name) > 0;
}

bool is_about_looks(std::string_view extension_name) {
    return extension_name.find("_materials_") != std::string_view::npos ||
           extension_name.find("_texture_") != std::string_view::npos;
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
    : root_(root), binary_chunk_(binary_chunk), source_(source), context_(context) {
    check_version(root.at("asset"));
    check_extensions();
    parse_model(checked_json(root), model_);
}

void Asset::warn(std::string_view line) const {
    context_.warn(fmt::format("{}: {}", source_.name, line));
}

void Asset::check_extensions() const {
    for (const json::Value& item : root_.items_at("extensionsRequired")) {
        const std::string& name = item.string();
        if (is_supported(name) || (geometry_only() && is_about_looks(name))) continue;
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

/// Some exporters do not escape names, so "50%25.png" may be the very name of a file.
std::string Asset::file_name(const std::string& uri) {
    const std::string decoded = percent_decoded(uri);
    const bool is_literal = decoded != uri && !context_.find(source_.folder, decoded) &&
                            context_.find(source_.folder, uri);
    return is_literal ? uri : decoded;
}

std::string_view Asset::open_uri(const json::Value& uri) {
    if (uri.string().starts_with("data:")) {
        std::optional<std::string> bytes = decode_data_uri(uri.string());
        if (!bytes) uri.fail("the embedded data is damaged");
        return decoded_.emplace_back(std::move(*bytes));
    }
    const std::string name = file_name(uri.string());
    const auto file = context_.find(source_.folder, name);
    if (!file) uri.fail(fmt::format("cannot find {}", text::excerpt(name)));
    return files_.try_emplace(*file, *file).first->second.view();
}

std::string_view Asset::open_buffer(int index) {
    const json::Value& buffer = root_.at("buffers").list()[index];
    const bool is_chunk = index == 0 && !binary_chunk_.empty() && !buffer.find("uri");
    const std::string_view bytes = is_chunk ? binary_chunk_ : open_uri(buffer.at("uri"));
    if (bytes.starts_with("version https://git-lfs")) {
        buffer.fail("its file is a Git LFS pointer; run 'git lfs pull'");
    }
    const auto size = static_cast<std::size_t>(buffer.at("byteLength").number());
    if (bytes.size() < size) {
        buffer.fail(fmt::format("its data is cut off: it has {} of {} bytes", bytes.size(), size));
    }
    buffer_bytes_ += size;
    return bytes.substr(0, size);
}

std::string_view Asset::buffer_view(int index) {
    const tinygltf::BufferView& view = model_.bufferViews[index];
    if (!buffers_.contains(view.buffer)) buffers_.emplace(view.buffer, open_buffer(view.buffer));
    const std::string_view buffer = buffers_.at(view.buffer);
    if (view.byteOffset + view.byteLength > buffer.size()) {
        throw FormatError(fmt::format("bufferViews[{}] runs past the end of its buffer", index));
    }
    return buffer.substr(view.byteOffset, view.byteLength);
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
        return context_.texture(source_.folder, file_name(uri), place, use);
    const std::string bytes = decode_data_uri(uri).value_or("");
    return context_.texture(std::as_bytes(std::span(bytes)), place, use);
}

std::shared_ptr<const ByteImage> Asset::image(int index) {
    if (!images_.contains(index)) images_.emplace(index, open_image(index));
    return images_.at(index);
}

}  // namespace pluck::gltf
