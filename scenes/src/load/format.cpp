#include "load/format.hpp"

#include <array>
#include <optional>

#include <fmt/format.h>

#include <pluck/error.hpp>

#include "load/signatures.hpp"
#include "text/words.hpp"

namespace pluck::scenes {
namespace {

using namespace std::string_view_literals;

/// How much of a file is looked at. Licences in comments can be long.
constexpr std::size_t head_size = 1 << 16;

/// What people pass by mistake, by its first bytes.
constexpr auto foreign_signatures = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"version https://git-lfs", "a Git LFS pointer, not the file itself; run 'git lfs pull'"},
    {"\x1F\x8B\x08", "compressed with gzip; unpack it first"},
    {"PK\x03\x04", "a ZIP archive; unpack it, or export as glTF, OBJ, PLY or STL"},
    {"Kaydara FBX", "an FBX file; export it as glTF or OBJ"},
    {"; FBX", "an FBX file; export it as glTF or OBJ"},
    {"BLENDER-v", "a Blender file; export it as glTF or OBJ"},
    {"BLENDER_v", "a Blender file; export it as glTF or OBJ"},
    {"ISO-10303-21", "a STEP file; export it as STL or OBJ"},
    {"\x89PNG", "an image, not a scene"},
    {"\xFF\xD8\xFF", "an image, not a scene"},
    {"<!DOCTYPE html", "a web page; download the raw file instead"},
    {"<!doctype html", "a web page; download the raw file instead"},
    {"<html", "a web page; download the raw file instead"},
});

/// The start of the file as clean text, from its first word on.
std::string head_of(std::string_view bytes) {
    std::string head;
    text::decode(bytes.substr(0, head_size), text::detect_encoding(bytes), true, head);
    return head.erase(0, head.find_first_not_of(" \t\r\n"));
}

/// Removes lines up to the first that is no comment, and returns its first word in lower case.
std::string take_keyword(std::string_view& head) {
    while (!head.empty()) {
        const std::string_view line = text::trimmed(text::take_line(head));
        if (line.empty() || line.starts_with('#')) continue;
        return text::lower_case(line.substr(0, line.find_first_of(" \t")));
    }
    return {};
}

std::optional<Format> by_signature(std::string_view bytes, std::string_view head) {
    if (is_whole_binary_stl(bytes)) return Format::stl;
    if (bytes.starts_with("glTF")) return Format::gltf;
    const std::string keyword = take_keyword(head);
    if (keyword == "ply") return Format::ply;
    if (keyword == "solid") return Format::stl;
    if (is_off_keyword(keyword)) return Format::off;
    return std::nullopt;
}

std::optional<Format> by_extension(const std::filesystem::path& name) {
    const std::string extension = text::lower_case(name.extension().string());
    if (extension == ".obj") return Format::obj;
    if (extension == ".ply") return Format::ply;
    if (extension == ".stl") return Format::stl;
    if (extension == ".off") return Format::off;
    if (extension == ".gltf" || extension == ".glb") return Format::gltf;
    return std::nullopt;
}

std::optional<Format> by_looks(const Source& source, std::string_view head) {
    if (head.starts_with('{')) {
        const text::Text json(source.bytes);
        const bool is_gltf = json.view().find("\"asset\"") != std::string_view::npos &&
                             json.view().find("\"accessors\"") != std::string_view::npos;
        return is_gltf ? Format::gltf : Format::json;
    }
    const bool has_comment = head.starts_with("//") || head.starts_with("/*");
    if (has_comment || text::lower_case(source.name).ends_with(".json")) return Format::json;
    while (!head.empty()) {
        const std::string keyword = take_keyword(head);
        if (keyword == "v" || keyword == "mtllib") return Format::obj;
    }
    return std::nullopt;
}

}  // namespace

void refuse_foreign(const Source& source) {
    const std::string head = head_of(source.bytes);
    for (const auto& [signature, what] : foreign_signatures) {
        if (source.bytes.starts_with(signature) || head.starts_with(signature)) {
            throw InputError(fmt::format("{}: is {}", source.name, what));
        }
    }
}

std::string_view name_of(Format format) {
    constexpr std::array names{"OBJ"sv, "PLY"sv, "STL"sv, "OFF"sv, "glTF"sv, "JSON scene"sv};
    return names[static_cast<std::size_t>(format)];
}

Format detect_format(const Source& source) {
    const std::string head = head_of(source.bytes);
    if (head.empty() && source.bytes.size() <= head_size) {
        throw InputError(source.name + ": is empty");
    }
    if (const auto format = by_signature(source.bytes, head)) return *format;
    refuse_foreign(source);
    if (const auto format = by_extension(source.name)) return *format;
    if (const auto format = by_looks(source, head)) return *format;
    if (std::string_view rest = head; take_keyword(rest) == "newmtl") {
        throw InputError(source.name + ": is a material library; name the OBJ file that uses it");
    }
    throw InputError(source.name + ": is not an OBJ, PLY, STL, OFF, glTF, GLB or JSON scene file");
}

}  // namespace pluck::scenes
