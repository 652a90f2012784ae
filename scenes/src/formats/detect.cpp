#include "formats/detect.hpp"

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

std::optional<Format> by_content(const Source& source, std::string_view head) {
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
    reject_unsupported(source);
    if (const auto format = by_extension(source.name)) return *format;
    if (const auto format = by_content(source, head)) return *format;
    if (std::string_view rest = head; take_keyword(rest) == "newmtl") {
        throw InputError(source.name + ": is a material library; name the OBJ file that uses it");
    }
    throw InputError(source.name + ": is not an OBJ, PLY, STL, OFF, glTF, GLB or JSON scene file");
}

}  // namespace pluck::scenes
