#include "formats/detect.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include <pluck/error.hpp>

#include "formats/common/file_head.hpp"
#include "formats/off/off.hpp"
#include "formats/stl/stl.hpp"
#include "text/words.hpp"

namespace pluck::scenes {
namespace {

using namespace std::string_view_literals;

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
    if (bytes.starts_with("Kaydara FBX") || head.starts_with("; FBX")) return Format::fbx;
    if (head.starts_with('<') && head.find("<COLLADA") != head.npos) return Format::collada;
    const std::string keyword = take_keyword(head);
    if (keyword == "ply") return Format::ply;
    if (keyword == "solid") return Format::stl;
    if (is_off_keyword(keyword)) return Format::off;
    return std::nullopt;
}

/// An archive ends with the names of its entries. Any other is for the user to unpack.
std::optional<Format> by_archive(const Source& source) {
    if (!source.bytes.starts_with("PK\x03\x04")) return std::nullopt;
    const std::string name = text::lower_case(source.name);
    if (name.ends_with(".3mf")) return Format::three_mf;
    if (name.ends_with(".zae") || name.ends_with(".kmz")) return Format::collada;
    const std::string_view tail =
        source.bytes.substr(source.bytes.size() - std::min(source.bytes.size(), head_size));
    if (source.fetched(tail).find("3dmodel.model") != tail.npos) return Format::three_mf;
    return std::nullopt;
}

std::optional<Format> by_extension(const std::filesystem::path& name) {
    const std::string extension = text::lower_case(name.extension().string());
    if (extension == ".obj") return Format::obj;
    if (extension == ".ply") return Format::ply;
    if (extension == ".stl") return Format::stl;
    if (extension == ".off") return Format::off;
    if (extension == ".gltf" || extension == ".glb") return Format::gltf;
    if (extension == ".3mf") return Format::three_mf;
    if (extension == ".dae") return Format::collada;
    if (extension == ".fbx") return Format::fbx;
    return std::nullopt;
}

std::optional<Format> by_content(const Source& source, std::string_view head) {
    const bool has_scene = head.starts_with('<') && head.find("<scene") != head.npos;
    if (has_scene || text::lower_case(source.name).ends_with(".xml")) return Format::mitsuba;
    if (head.starts_with('{')) {
        const text::Text json(source.fetched(source.bytes));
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

std::string_view name_of(Format format) {
    constexpr std::array names{"OBJ"sv, "PLY"sv,     "STL"sv, "OFF"sv,        "glTF"sv,
                               "3MF"sv, "COLLADA"sv, "FBX"sv, "JSON scene"sv, "Mitsuba scene"sv};
    return names[static_cast<std::size_t>(format)];
}

Format detect_format(const Source& source) {
    const std::string head = head_of(source.fetched(source.bytes.substr(0, head_size)));
    if (head.empty() && source.bytes.size() <= head_size) {
        throw InputError(source.name + ": is empty");
    }
    if (const auto format = by_signature(source.bytes, head)) return *format;
    if (const auto format = by_archive(source)) return *format;
    reject_unsupported(source);
    if (const auto format = by_extension(source.name)) return *format;
    if (const auto format = by_content(source, head)) return *format;
    if (std::string_view rest = head; take_keyword(rest) == "newmtl") {
        throw InputError(source.name + ": is a material library; name the OBJ file that uses it");
    }
    throw InputError(
        source.name +
        ": is not an OBJ, PLY, STL, OFF, glTF, GLB, 3MF, COLLADA, FBX, Mitsuba or JSON scene file");
}

}  // namespace pluck::scenes
