// The normals are left out: they repeat the winding, when right.
#include "formats/stl/stl.hpp"

#include <bit>
#include <string>
#include <utility>

#include <fmt/format.h>

#include <pluck/error.hpp>

#include "formats/common/bytes.hpp"
#include "formats/common/raw_mesh.hpp"
#include "formats/common/scanner.hpp"
#include "formats/common/welder.hpp"
#include "formats/stl/colors.hpp"
#include "scene/part_list.hpp"
#include "text/words.hpp"

namespace pluck::scenes {
namespace {

constexpr std::size_t stl_header_size = 84, stl_facet_size = 50;

std::uint64_t claimed_facets(std::string_view bytes) {
    return load_bytes<std::uint32_t>(bytes.data() + stl_header_size - 4, std::endian::little);
}

/// "solid" proves nothing, since binary files start so too. But they have zero bytes, if only in
/// their count of triangles or their spare fields.
bool is_binary_stl(std::string_view bytes) {
    if (is_whole_binary_stl(bytes)) return true;
    const text::Text head(bytes.substr(0, 4096));
    const std::string_view sample = head.view();
    return sample.find('\0') < text::lower_case(sample).find("loop");
}

std::size_t checked_facet_count(const Source& source, LoadContext& context) {
    if (source.bytes.size() < stl_header_size) {
        throw InputError(source.name + ": is cut off within the header of a binary STL");
    }
    const std::size_t body = source.bytes.size() - stl_header_size, held = body / stl_facet_size;
    std::size_t count = claimed_facets(source.bytes);
    if (count == 0 && body % stl_facet_size == 0) count = held;  // written to a stream
    if (count > held) {
        throw InputError(fmt::format(
            "{}: is cut off or is no STL: its header claims {} triangles, but it has room for {}",
            source.name, count, held));
    }
    if (count > Mesh::max_triangles) {
        throw InputError(fmt::format("{}: has {} triangles; the limit is {}", source.name, count,
                                     Mesh::max_triangles));
    }
    if (count < held) {
        context.warn(
            fmt::format("{}: the header counts {} triangles; the {} bytes after them are ignored",
                        source.name, count, body - count * stl_facet_size));
    }
    return count;
}

/// The normal comes before the three corners.
Vec3d facet_corner(const char* facet, int corner) {
    const auto coordinate = [&](int axis) -> double {
        return load_bytes<float>(facet + 12 * (corner + 1) + 4 * axis, std::endian::little);
    };
    return {coordinate(0), coordinate(1), coordinate(2)};
}

Vec3d checked_corner(Vec3d corner, std::size_t triangle, const Source& source) {
    for (const double value : {corner.x, corner.y, corner.z}) {
        if (is_coordinate(value)) continue;
        throw InputError(fmt::format(
            "{}: triangle {} has the coordinate {}; it must be finite, and at most 1e18 in size",
            source.name, triangle, value));
    }
    return corner;
}

RawMesh read_binary_stl(const Source& source, LoadContext& context, StlColors& colors) {
    constexpr std::size_t facets_ahead = 12;
    const std::size_t count = checked_facet_count(source, context);
    const auto facet = [&](std::size_t i) {
        return source.bytes.data() + stl_header_size + i * stl_facet_size;
    };
    RawMesh raw;
    reserve_more(raw.triangles, count);
    Welder welder(raw.positions, count / 2);  // as a closed surface has
    PageWindow window(source, source.bytes);
    for (std::size_t i = 0; i < count; ++i) {
        window.cover(facet(i), (facets_ahead + 1) * stl_facet_size);
        Triangle triangle;
        for (int k = 0; k < 3; ++k) {
            if (i + facets_ahead < count) welder.prefetch(facet_corner(facet(i + facets_ahead), k));
            triangle[k] = welder.index_of(checked_corner(facet_corner(facet(i), k), i, source));
        }
        raw.triangles.push_back(triangle);
        if (context.geometry_only) continue;
        colors.add(load_bytes<std::uint16_t>(facet(i + 1) - 2, std::endian::little));
    }
    return raw;
}

/// The next word, with "end" and what it ends taken as one.
std::string_view stl_word(Scanner& in) {
    const std::string_view word = in.word_of_any_line();
    if (!is_keyword(word, "end")) return word;
    const std::string_view ended = in.word();
    return is_keyword(ended, "loop")    ? "endloop"
           : is_keyword(ended, "facet") ? "endfacet"
                                        : "endsolid";
}

/// Reads up to and including "endfacet".
void read_facet(Scanner& in, Welder& welder, std::vector<std::uint32_t>& corners) {
    const auto coordinate = [&] { return in.coordinate(in.word_of_any_line()); };
    corners.clear();
    for (auto word = stl_word(in); !is_keyword(word, "endfacet"); word = stl_word(in)) {
        if (is_keyword(word, "vertex")) {
            corners.push_back(welder.index_of({coordinate(), coordinate(), coordinate()}));
        } else if (word.empty() || (!corners.empty() && !is_keyword(word, "endloop"))) {
            in.fail_on(word, corners.size() < 3 ? R"("vertex")" : R"("endloop" and "endfacet")");
        }
    }
    if (corners.size() < 3) in.fail("a facet has fewer than three vertices");
}

/// A name or other free text: the rest of the line, or up to "facet normal" if that is on it.
std::string take_free_text(Scanner& in) {
    std::string words;
    for (std::string_view rest = in.rest_of_line(); !rest.empty(); rest = in.rest_of_line()) {
        if (is_keyword(take_word(rest), "facet") && is_keyword(take_word(rest), "normal")) break;
        rest = in.rest_of_line();
        // A word that starts with "#" ends the line, but is part of a name such as "Box #2".
        const std::string_view word = in.word(), kept = word.empty() ? text::trimmed(rest) : word;
        if (!words.empty() && !kept.empty()) words += ' ';
        words += kept;
    }
    return words;
}

/// `word` is "solid", with the name's start too if no plain space came between.
std::string solid_name(std::string_view word, Scanner& in) {
    constexpr std::string_view no_break_space = "\u00A0";
    word.remove_prefix(5);
    if (word.starts_with(no_break_space)) word.remove_prefix(no_break_space.size());
    std::string name(word);
    return std::string(text::trimmed(name.append(" ").append(take_free_text(in))));
}

/// What follows "endsolid" holds the next solid's name too, in a file without line ends.
std::string name_after_end(const std::string& free_text) {
    constexpr std::string_view keyword = " solid ";
    const std::string padded = ' ' + free_text + ' ';
    const std::size_t at = text::lower_case(padded).rfind(keyword);
    if (at == padded.npos) return {};
    return std::string(text::trimmed(std::string_view(padded).substr(at + keyword.size())));
}

/// Lists the solids as the parts of `solids`.
RawMesh read_ascii_stl(const Source& source, Scene& solids) {
    const text::Text text(source.bytes, source.file);
    Scanner in(source, text.view());
    RawMesh raw;
    Welder welder(raw.positions);
    std::vector<std::uint32_t> corners;
    std::string name;
    const auto end_solid = [&] {
        extend_runs_to(solids, raw.triangles.size(), [&] { return add_part(solids, name); });
    };
    bool is_open = false;
    for (auto word = stl_word(in); !word.empty(); word = stl_word(in)) {
        const bool ends = is_keyword(word.substr(0, 8), "endsolid");
        if (is_keyword(word, "facet")) {
            read_facet(in, welder, corners);
            if (const char* limit_error = raw.face_limit_error(corners.size()))
                in.fail(limit_error);
            raw.add_face(corners);
        } else if (ends || is_keyword(word.substr(0, 5), "solid")) {
            end_solid();
            name = ends ? name_after_end(take_free_text(in)) : solid_name(word, in);
        } else if (is_keyword(word, "color")) {
            take_free_text(in);
        } else if (!is_open && word.find_first_not_of('\0') == word.npos) {
            break;  // padding
        } else {
            in.fail_on(word, is_open ? R"("facet" or "endsolid")" : R"("solid")");
        }
        is_open = !ends;
    }
    if (is_open && !raw.triangles.empty()) in.fail_on("", R"("endsolid")");
    return raw;
}

}  // namespace

bool is_whole_binary_stl(std::string_view bytes) {
    return bytes.size() >= stl_header_size &&
           bytes.size() == stl_header_size + stl_facet_size * claimed_facets(bytes);
}

Scene read_stl(const Source& source, LoadContext& context) {
    if (!is_binary_stl(source.bytes)) {
        Scene solids;
        Scene scene = to_scene(read_ascii_stl(source, solids), source, context);
        scene.part_names = std::move(solids.part_names);
        scene.part_runs = std::move(solids.part_runs);
        return scene;
    }
    StlColors colors(source.bytes.substr(0, stl_header_size - 4));
    Scene scene = to_scene(read_binary_stl(source, context, colors), source, context);
    if (!context.geometry_only) colors.apply_to(scene);
    return scene;
}

}  // namespace pluck::scenes
