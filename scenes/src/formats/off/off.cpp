#include "formats/off/off.hpp"

#include <array>

#include <fmt/format.h>

#include "formats/common/raw_mesh.hpp"
#include "formats/common/scanner.hpp"
#include "text/words.hpp"

namespace pluck::scenes {
namespace {

/// The keyword is [ST][C][N][4][n]OFF; each prefix changes what a vertex holds.
struct OffHeader {
    bool uvs = false, colors = false, normals = false, homogeneous = false, any_dimension = false;
    std::uint64_t vertices = 0, faces = 0;
};

bool take_prefix(std::string_view& word, std::string_view prefix) {
    const bool found = is_keyword(word.substr(0, prefix.size()), prefix);
    if (found) word.remove_prefix(prefix.size());
    return found;
}

/// Leaves what follows the keyword in `word`: ModelNet's files run it into the first count.
std::optional<OffHeader> take_off_keyword(std::string_view& word) {
    std::string_view rest = word;
    OffHeader header{.uvs = take_prefix(rest, "st"), .colors = take_prefix(rest, "c")};
    header.normals = !rest.starts_with("nOFF") && take_prefix(rest, "n");
    header.colors |= take_prefix(rest, "c");
    header.homogeneous = take_prefix(rest, "4");
    header.any_dimension = take_prefix(rest, "n");
    if (!take_prefix(rest, "off") || rest.find_first_not_of("0123456789") != rest.npos) {
        return std::nullopt;
    }
    word = rest;
    return header;
}

OffHeader read_off_header(Scanner& in) {
    std::string_view word = in.word_of_any_line();
    const std::optional<OffHeader> keyword = take_off_keyword(word);
    if (!keyword && !parse_real(word)) in.fail_on(word, "\"OFF\"");
    OffHeader header = keyword.value_or(OffHeader{});
    if (word.empty()) word = in.word_of_any_line();
    if (is_keyword(word, "binary")) in.fail("binary OFF is not supported; save it as ASCII");
    if (header.any_dimension) {
        if (in.whole_number(word) != 3) in.fail("only three dimensions are supported");
        word = in.word_of_any_line();
    }
    header.vertices = in.whole_number(word);
    header.faces = in.whole_number(in.word_of_any_line());
    const std::size_t max_count = in.unread().size() / 2;
    if (header.vertices > max_count || header.faces > max_count) {
        in.fail(fmt::format("the header claims {} vertices and {} faces, but only {} bytes follow",
                            header.vertices, header.faces, in.unread().size()));
    }
    if (header.vertices > max_vertices) in.fail(too_many_vertices);
    return header;
}

/// The numbers after a vertex's position or a face's corners.
struct OffExtras {
    std::array<double, 9> values{};
    std::size_t count = 0;

    explicit OffExtras(Scanner& in) {
        for (auto word = in.word(); !word.empty() && count < values.size(); word = in.word()) {
            values[count++] = in.real(word);
        }
    }

    /// Channels go up to 1 or up to 255, and only their values tell which.
    Rgb color(std::size_t first) const {
        const double* c = &values[first];
        return color_from_srgb(c[0], c[1], c[2], std::max({c[0], c[1], c[2], c[3]}) > 1 ? 255 : 1);
    }
};

void read_off_vertex(Scanner& in, const OffHeader& header, bool geometry_only, RawMesh& raw) {
    Vec3d position = in.position();
    if (header.homogeneous) {
        position = position / in.coordinate(in.word());
        if (!is_finite(position)) in.fail("the vertex is at infinity");
    }
    reserve_more(raw.positions, 1);
    raw.positions.push_back(position);
    const OffExtras extras(in);
    if (geometry_only) return;
    const auto& values = extras.values;
    if (header.normals) raw.normals.values.push_back(Vec3f(Vec3d{values[0], values[1], values[2]}));
    const std::size_t first = header.normals ? 3 : 0;
    if (header.colors) {
        raw.colors.values.push_back(extras.count >= first + 3 ? extras.color(first)
                                                              : Material{}.base_color);
    }
    if (header.uvs) {
        const double* last_two = &values[std::max<std::size_t>(extras.count, 2) - 2];
        raw.uvs.values.push_back(
            {static_cast<float>(last_two[0]), static_cast<float>(last_two[1])});
    }
}

void read_off_corners(Scanner& in, const RawMesh& raw, std::vector<std::uint32_t>& corners) {
    const std::uint64_t count = in.whole_number(in.word());
    if (const char* limit_error = raw.face_limit_error(count)) in.fail(limit_error);
    corners.clear();
    while (corners.size() < count) {
        const std::uint64_t index = in.whole_number(in.word());
        if (index >= raw.positions.size()) {
            in.fail(fmt::format("vertex {} does not exist: there are {}, counted from 0", index,
                                raw.positions.size()));
        }
        corners.push_back(static_cast<std::uint32_t>(index));
    }
}

}  // namespace

bool is_off_keyword(std::string_view word) {
    return take_off_keyword(word).has_value();
}

Scene read_off(const Source& source, LoadContext& context) {
    const text::Text text(source.bytes, source.release);
    Scanner in(source, text.view());
    const OffHeader header = read_off_header(in);
    const auto start_line = [&](std::uint64_t done, std::uint64_t count, std::string_view what) {
        if (in.next_line()) return;
        in.fail(fmt::format("the file is cut off after {} of {} {}", done, count, what));
    };
    RawMesh raw;
    for (std::uint64_t i = 0; i < header.vertices; ++i) {
        start_line(i, header.vertices, "vertices");
        read_off_vertex(in, header, context.geometry_only, raw);
    }
    std::vector<std::uint32_t> corners;
    for (std::uint64_t i = 0; i < header.faces; ++i) {
        start_line(i, header.faces, "faces");
        read_off_corners(in, raw, corners);
        const std::size_t first_triangle = raw.triangles.size();
        raw.add_face(corners);
        const OffExtras extras(in);
        if (extras.count >= 3 && !header.colors && !context.geometry_only) {
            raw.color_triangles(first_triangle, extras.color(0));
        }
    }
    if (in.next_line()) context.warn(in.place() + ": what follows the counted faces is ignored");
    return to_scene(std::move(raw), source, context);
}

}  // namespace pluck::scenes
