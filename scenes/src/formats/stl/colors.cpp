#include "formats/stl/colors.hpp"

#include <bit>
#include <map>
#include <utility>

#include <fmt/format.h>

#include <pluck/internal/face_materials.hpp>

#include "formats/common/bytes.hpp"
#include "formats/common/raw_mesh.hpp"

namespace pluck::scenes {

StlColors::StlColors(std::string_view header) {
    constexpr std::string_view mark = "COLOR=";
    const std::size_t at = header.find(mark);
    if (at == header.npos || at + mark.size() + 4 > header.size()) return;
    header_color_ = load_bytes<std::uint32_t>(&header[at + mark.size()], std::endian::big) >> 8;
}

std::optional<std::uint32_t> StlColors::color_of(std::uint16_t attribute) const {
    const auto field = [&](int i) { return ((attribute >> 5 * i & 31u) * 255 + 15) / 31; };
    const bool is_flagged = attribute >> 15;
    if (!header_color_) {
        if (!is_flagged) return std::nullopt;
        return field(2) << 16 | field(1) << 8 | field(0);
    }
    // Zeros throughout come from a program that knows only the header, and do not mean black.
    if (is_flagged || attributes_.empty()) return header_color_;
    return field(0) << 16 | field(1) << 8 | field(2);
}

void StlColors::apply_to(Scene& scene) const {
    if (attributes_.empty() && !header_color_) return;
    std::map<std::uint32_t, std::uint32_t> by_color;
    std::vector<std::uint32_t> materials(count_);
    for (std::size_t i = 0; i < count_; ++i) {
        const auto rgb = color_of(i < attributes_.size() ? attributes_[i] : 0);
        if (!rgb) continue;
        const auto [entry, is_new] = by_color.try_emplace(*rgb, scene.materials.size());
        if (is_new) {
            scene.materials.push_back(
                face_material(fmt::format("#{:06X}", *rgb), color_from_hex(*rgb)));
        }
        materials[i] = entry->second;
    }
    set_materials(scene.shapes[0], std::move(materials));
}

}  // namespace pluck::scenes
