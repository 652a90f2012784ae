#include "formats/assimp/collada_faces.hpp"

#include <algorithm>
#include <cstdint>
#include <string_view>

#include "formats/common/scanner.hpp"

namespace pluck::scenes {
namespace {

/// How many numbers of a <p> stand for one corner.
std::uint64_t indices_per_corner(const CheckedXml& xml, pugi::xml_node list) {
    if (!list.find_child_by_attribute("input", "semantic", "VERTEX")) {
        xml.fail(list, "it has no input of VERTEX");
    }
    std::uint64_t last = 0;
    for (const pugi::xml_node input : list.children("input")) {
        if (input.attribute("offset")) last = std::max(last, xml.whole_number(input, "offset"));
    }
    if (last > xml.text().size()) xml.fail(list, "an offset is more than the file has room for");
    return last + 1;
}

bool has_words(std::string_view text, std::uint64_t count) {
    while (count > 0 && !take_word(text).empty()) --count;
    return count == 0;
}

/// At any other character Assimp stands still, and adds zeros until memory runs out.
void check_indices(const CheckedXml& xml, pugi::xml_node list) {
    const auto belongs = [](char c) {
        return (c >= '0' && c <= '9') || c == ' ' || c == '\n' || c == '\t' || c == '\r' ||
               c == '-';
    };
    for (const pugi::xml_node corners : list.children("p")) {
        if (!std::ranges::all_of(std::string_view(corners.text().get()), belongs)) {
            xml.fail(corners, "it must hold only whole numbers");
        }
    }
}

bool fill_holes(pugi::xml_node list) {
    const bool has_holes = !list.child("ph").empty();
    for (pugi::xml_node holed = list.child("ph"); holed;) {
        const pugi::xml_node next = holed.next_sibling("ph");
        list.insert_move_before(holed.child("p"), holed);
        list.remove_child(holed);
        holed = next;
    }
    return has_holes;
}

}  // namespace

bool prepare_collada_faces(const CheckedXml& xml, pugi::xml_node mesh) {
    bool had_holes = false;
    for (const pugi::xml_node list : mesh.children()) {
        const std::string_view kind = list.name();
        const bool is_one_list = kind == "triangles" || kind == "polylist" || kind == "lines";
        if (!is_one_list && kind != "polygons" && kind != "trifans" && !kind.ends_with("strips"))
            continue;
        const std::uint64_t count = xml.whole_number(list, "count");
        had_holes |= fill_holes(list);
        check_indices(xml, list);
        const pugi::xml_node first = list.child("p");
        if (count == 0 && !first) continue;
        const std::uint64_t width = indices_per_corner(xml, list);
        if (is_one_list) {
            if (!first || first.next_sibling("p")) xml.fail(list, "it must have one <p>");
            if (kind == "polylist" && count > 0 && !first.previous_sibling("vcount")) {
                xml.fail(list, "it has no <vcount> before its <p>");
            }
            continue;
        }
        std::uint64_t found = 0;
        for (const pugi::xml_node corners : list.children("p")) {
            if (!has_words(corners.child_value(), width * (kind == "tristrips" ? 2 : 1))) {
                xml.fail(corners, "it has too few corners");
            }
            ++found;
        }
        list.attribute("count") = found;
    }
    return had_holes;
}

}  // namespace pluck::scenes
