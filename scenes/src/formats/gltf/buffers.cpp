#include "formats/gltf/buffers.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include <fmt/format.h>

#include "formats/gltf/container.hpp"
#include "formats/gltf/meshopt.hpp"
#include "text/percent.hpp"
#include "text/words.hpp"

namespace pluck::gltf {
namespace {

std::size_t size_at(const json::Value& object, std::string_view key) {
    const json::Value* value = object.find(key);
    return value ? static_cast<std::size_t>(value->number()) : 0;
}

}  // namespace

bool requires_extension(const json::Value& root, std::string_view name) {
    return std::ranges::any_of(root.items_at("extensionsRequired"),
                               [&](const json::Value& item) { return item.string() == name; });
}

/// Some exporters do not escape names, so "50%25.png" may be the very name of a file.
std::string file_name_of(const std::string& uri, const scenes::Source& source,
                         scenes::LoadContext& context) {
    const std::string decoded = text::percent_decoded(uri);
    const bool is_literal =
        decoded != uri && !context.find(source.folder, decoded) && context.find(source.folder, uri);
    return is_literal ? uri : decoded;
}

std::string_view Buffers::view(std::size_t index) {
    if (const auto known = views_.find(index); known != views_.end()) return known->second;
    const json::Value& entry = root_.at("bufferViews").list()[index];
    const json::Value* compression = compression_of(entry);
    std::string_view bytes = stored_range(compression ? *compression : entry);
    if (compression) bytes = decoded_.emplace_back(decode_meshopt(*compression, bytes, budget_));
    return views_[index] = bytes;
}

/// Null if the view is plain, or has a plain copy.
const json::Value* Buffers::compression_of(const json::Value& view) {
    const json::Value* extensions = view.find("extensions");
    for (const char* name : {"KHR_meshopt_compression", "EXT_meshopt_compression"}) {
        const json::Value* found = extensions ? extensions->find(name) : nullptr;
        if (found && (requires_extension(root_, name) || !has_data(size_at(view, "buffer")))) {
            return found;
        }
    }
    return nullptr;
}

std::string_view Buffers::stored_range(const json::Value& range) {
    const std::size_t index = size_at(range, "buffer");
    if (!buffers_.contains(index)) buffers_.emplace(index, open_buffer(index));
    const std::string_view buffer = buffers_.at(index);
    const std::size_t offset = size_at(range, "byteOffset"), size = size_at(range, "byteLength");
    if (offset + size > buffer.size()) range.fail("runs past the end of its buffer");
    return source_.fetched(buffer.substr(offset, size));
}

bool Buffers::is_chunk(std::size_t index) const {
    return index == 0 && !binary_chunk_.empty() && !root_.at("buffers").list()[0].find("uri");
}

bool Buffers::has_data(std::size_t index) {
    const json::Value* uri = root_.at("buffers").list()[index].find("uri");
    if (!uri) return is_chunk(index);
    return uri->string().starts_with("data:") ||
           context_.find(source_.folder, file_name_of(uri->string(), source_, context_));
}

std::string_view Buffers::open_buffer(std::size_t index) {
    const json::Value& buffer = root_.at("buffers").list()[index];
    const std::string_view bytes = is_chunk(index) ? binary_chunk_ : open_uri(buffer.at("uri"));
    if (bytes.starts_with("version https://git-lfs")) {
        buffer.fail("its file is a Git LFS pointer; run 'git lfs pull'");
    }
    const std::size_t size = size_at(buffer, "byteLength");
    if (bytes.size() < size) {
        buffer.fail(fmt::format("its data is cut off: it has {} of {} bytes", bytes.size(), size));
    }
    budget_.add_file(size);
    return bytes.substr(0, size);
}

std::string_view Buffers::open_uri(const json::Value& uri) {
    if (uri.string().starts_with("data:")) {
        std::optional<std::string> bytes = decode_data_uri(uri.string());
        if (!bytes) uri.fail("the embedded data is damaged");
        return decoded_.emplace_back(std::move(*bytes));
    }
    const std::string name = file_name_of(uri.string(), source_, context_);
    const auto file = context_.find(source_.folder, name);
    if (!file) uri.fail(fmt::format("cannot find {}", text::excerpt(name)));
    return files_.try_emplace(*file, *file).first->second.view();
}

}  // namespace pluck::gltf
