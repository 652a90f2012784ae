#include "formats/ply/ply_header.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "text/words.hpp"

namespace pluck::scenes {
namespace {

PlyType ply_type(std::string_view word, const Scanner& in) {
    // In the order of PlyType: the name in the specification, and the one with its size.
    constexpr auto names =
        std::to_array<std::pair<std::string_view, std::string_view>>({{"char", "int8"},
                                                                      {"uchar", "uint8"},
                                                                      {"short", "int16"},
                                                                      {"ushort", "uint16"},
                                                                      {"int", "int32"},
                                                                      {"uint", "uint32"},
                                                                      {"int64", "int64"},
                                                                      {"uint64", "uint64"},
                                                                      {"float", "float32"},
                                                                      {"double", "float64"}});
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (is_keyword(word, names[i].first) || is_keyword(word, names[i].second)) {
            return static_cast<PlyType>(i);
        }
    }
    in.fail_on(word, "a type such as uchar, int, float or double");
}

PlyRole ply_role(std::string_view word, bool is_list) {
    using enum PlyRole;
    if (is_list) {
        if (is_keyword(word, "vertex_indices") || is_keyword(word, "vertex_index")) return corners;
        return is_keyword(word, "texcoord") ? corner_uvs : other;
    }
    constexpr auto roles =
        std::to_array<std::pair<std::string_view, PlyRole>>({{"x", x},
                                                             {"y", y},
                                                             {"z", z},
                                                             {"nx", nx},
                                                             {"ny", ny},
                                                             {"nz", nz},
                                                             {"u", u},
                                                             {"v", v},
                                                             {"s", u},
                                                             {"t", v},
                                                             {"texture_u", u},
                                                             {"texture_v", v},
                                                             {"texture_s", u},
                                                             {"texture_t", v},
                                                             {"red", red},
                                                             {"green", green},
                                                             {"blue", blue},
                                                             {"r", red},
                                                             {"g", green},
                                                             {"b", blue},
                                                             {"diffuse_red", red},
                                                             {"diffuse_green", green},
                                                             {"diffuse_blue", blue},
                                                             {"alpha", alpha},
                                                             {"a", alpha},
                                                             {"diffuse_alpha", alpha},
                                                             {"texnumber", texture_number}});
    for (const auto& [name, role] : roles) {
        if (is_keyword(word, name)) return role;
    }
    return other;
}

PlyHeader::Encoding read_ply_format(Scanner& in) {
    const std::string_view word = in.word();
    if (is_keyword(word, "ascii")) return PlyHeader::Encoding::ascii;
    if (is_keyword(word, "binary_little_endian")) return PlyHeader::Encoding::little_endian;
    if (is_keyword(word, "binary_big_endian")) return PlyHeader::Encoding::big_endian;
    in.fail_on(word, "ascii, binary_little_endian or binary_big_endian");
}

void read_ply_property(Scanner& in, PlyHeader& header) {
    if (header.elements.empty()) in.fail("a property comes before any element");
    std::string_view word = in.word();
    std::optional<PlyType> list;
    if (is_keyword(word, "list")) {
        list = ply_type(in.word(), in);
        word = in.word();
    }
    const PlyType type = ply_type(word, in);
    const PlyRole role = ply_role(in.word(), list.has_value());
    PlyElement& element = header.elements.back();
    const bool is_repeat = role != PlyRole::other && element.find(role) != nullptr;
    element.properties.push_back({is_repeat ? PlyRole::other : role, type, list});
}

}  // namespace

const PlyProperty* PlyElement::find(PlyRole role) const {
    const auto found = std::ranges::find(properties, role, &PlyProperty::role);
    return found == properties.end() ? nullptr : &*found;
}

std::size_t ply_header_size(std::string_view bytes) {
    constexpr std::string_view last_word = "end_header";
    std::size_t end = bytes.find(last_word);
    while (end != bytes.npos) {  // a comment may hold the word too
        const std::size_t before = end == 0 ? bytes.npos : bytes.find_last_not_of(" \t", end - 1);
        if (before != bytes.npos && (bytes[before] == '\n' || bytes[before] == '\r')) break;
        end = bytes.find(last_word, end + 1);
    }
    if (end == bytes.npos) return bytes.size();
    // The body may start with a line feed, so it counts only if the line before ended that way.
    const bool ends_in_return = bytes[bytes.find_last_of("\r\n", end)] == '\r';
    end = bytes.find_first_of(ends_in_return ? "\r" : "\n", end);
    return end == bytes.npos ? bytes.size() : end + 1;
}

PlyHeader read_ply_header(Scanner& in) {
    if (const auto word = in.word_of_any_line(); !is_keyword(word, "ply"))
        in.fail_on(word, "\"ply\"");
    PlyHeader header;
    bool has_format = false;
    while (in.next_line()) {
        const std::string_view word = in.word();
        if (is_keyword(word, "end_header")) {
            if (!has_format) in.fail("the header has no \"format\" line");
            return header;
        }
        if (is_keyword(word, "format")) {
            header.encoding = read_ply_format(in);
            has_format = true;
        } else if (is_keyword(word, "element")) {
            header.elements.push_back({text::lower_case(in.word()), in.whole_number(in.word())});
        } else if (is_keyword(word, "property")) {
            read_ply_property(in, header);
        } else if (is_keyword(word, "comment")) {
            if (!is_keyword(in.word(), "texturefile")) continue;
            header.textures.emplace_back(text::trimmed(in.rest_of_line()));
        } else if (!header.elements.empty() && !is_keyword(word, "obj_info")) {
            // Before the elements, some programs leave a comment unmarked.
            in.fail_on(word, "\"element\", \"property\" or \"end_header\"");
        }
    }
    in.fail_on("", "\"end_header\"");
}

}  // namespace pluck::scenes
