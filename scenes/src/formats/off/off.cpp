#include "formats/off/off.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "formats/common/stored_colors.hpp"
#include "formats/off/off_values.hpp"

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

/// `next` gives the numbers after the keyword.
template <class Values, class Next>
void read_off_counts(const Values& in, Next next, std::size_t bytes_left, OffHeader& header) {
    if (header.any_dimension && next() != 3) in.fail("only three dimensions are supported");
    header.vertices = next();
    header.faces = next();
    if (std::max(header.vertices, header.faces) > bytes_left / 2) {
        in.fail(fmt::format("the header claims {} vertices and {} faces, but only {} bytes follow",
                            header.vertices, header.faces, bytes_left));
    }
    if (header.vertices > max_vertices) in.fail(too_many_vertices);
}

template <class Values>
class OffBody {
public:
    OffBody(Values values, const OffHeader& header, LoadContext& context)
        : in_(std::move(values)), header_(header), context_(context) {}

    RawMesh read() && {
        for (std::uint64_t i = 0; i < header_.vertices; ++i) {
            start_row(i, header_.vertices, "vertices");
            read_vertex();
        }
        for (std::uint64_t i = 0; i < header_.faces; ++i) {
            start_row(i, header_.faces, "faces");
            read_face();
        }
        if (in_.has_more()) {
            context_.warn(in_.place() + ": what follows the counted faces is ignored");
        }
        finish_colors();
        return std::move(raw_);
    }

private:
    void start_row(std::uint64_t done, std::uint64_t count, std::string_view what) {
        if (in_.start_row()) return;
        in_.fail(fmt::format("the file is cut off after {} of {} {}", done, count, what));
    }

    static Rgb color_at(const double* c) { return {float(c[0]), float(c[1]), float(c[2])}; }

    /// Whole numbers go up to 255 and fractions up to 1, even in one file. Which a 1 is depends on
    /// the others.
    void finish_colors() {
        std::vector<Rgb>& colors = raw_.colors.values;
        const auto is_bytes = [](Rgb color) { return max_component(color) >= 2; };
        const bool has_bytes =
            std::ranges::any_of(colors, is_bytes) || std::ranges::count(raw_.alphas, 255) > 0;
        for (std::size_t i = 0; has_bytes && i < colors.size(); ++i) {
            const auto [r, g, b] = colors[i];
            if (is_bytes(colors[i]) || std::ceil(r) + std::ceil(g) + std::ceil(b) == r + g + b)
                continue;
            colors[i] = colors[i] * 255;
            raw_.alphas[i] *= 255;
        }
        decode_colors(raw_, has_bytes ? 255 : 1);
        for (const std::size_t i : uncolored_) colors[i] = Material{}.base_color;
    }

    void read_vertex() {
        Vec3d position{in_.coordinate(), in_.coordinate(), in_.coordinate()};
        if (header_.homogeneous) {
            position = position / in_.coordinate();
            if (!is_finite(position)) in_.fail("the vertex is at infinity");
        }
        reserve_more(raw_.positions, 1);
        raw_.positions.push_back(position);
        const std::size_t first = header_.normals ? 3 : 0, uv_count = header_.uvs ? 2 : 0;
        const auto [values, count] = in_.vertex_extras(first + (header_.colors ? 4 : 0) + uv_count);
        if (context_.geometry_only) return;
        if (header_.normals) {
            raw_.normals.values.push_back(Vec3f(Vec3d{values[0], values[1], values[2]}));
        }
        if (header_.colors) {
            if (count < first + 3) uncolored_.push_back(raw_.colors.values.size());
            raw_.colors.values.push_back(count < first + 3 ? Rgb{} : color_at(&values[first]));
            raw_.alphas.push_back(count < first + 4 + uv_count ? -1 : float(values[first + 3]));
        }
        if (header_.uvs) {
            const double* last_two = &values[std::max<std::size_t>(count, 2) - 2];
            raw_.uvs.values.push_back({float(last_two[0]), float(last_two[1])});
        }
    }

    void read_face() {
        const std::uint64_t size = in_.whole_number();
        if (const char* limit_error = raw_.face_limit_error(size)) in_.fail(limit_error);
        corners_.clear();
        while (corners_.size() < size) {
            const std::uint64_t index = in_.whole_number();
            if (index >= raw_.positions.size()) {
                in_.fail(fmt::format("vertex {} does not exist: there are {}, counted from 0",
                                     index, raw_.positions.size()));
            }
            corners_.push_back(static_cast<std::uint32_t>(index));
        }
        const std::size_t first = raw_.triangles.size();
        raw_.add_face(corners_);
        const auto [values, count] = in_.face_extras();
        if (count >= 3 && !header_.colors && !context_.geometry_only) {
            raw_.color_triangles(first, color_at(values.data()), count > 3 ? float(values[3]) : -1);
        }
    }

    Values in_;
    const OffHeader& header_;
    LoadContext& context_;
    RawMesh raw_;
    std::vector<std::uint32_t> corners_;
    std::vector<std::size_t> uncolored_;
};

/// Nothing unless the first line that is no comment is the keyword and "BINARY".
std::optional<RawMesh> read_binary_off(const Source& source, LoadContext& context) {
    Scanner in(source, source.bytes.substr(0, 4096));
    std::string_view word = in.word_of_any_line();
    std::optional<OffHeader> header = take_off_keyword(word);
    if (!header || !is_keyword(in.word(), "binary")) return std::nullopt;
    BinaryOffValues values(source, source.bytes.substr(in.unread().data() - source.bytes.data()));
    read_off_counts(values, [&] { return values.whole_number(); }, values.bytes_left(), *header);
    values.whole_number();  // the edges
    return OffBody(values, *header, context).read();
}

RawMesh read_ascii_off(const Source& source, LoadContext& context) {
    const text::Text text(source.bytes, source.file);
    Scanner in(source, text.view());
    std::string_view word = in.word_of_any_line();
    const std::optional<OffHeader> keyword = take_off_keyword(word);
    if (!keyword && !parse_real(word)) in.fail_on(word, "\"OFF\"");
    OffHeader header = keyword.value_or(OffHeader{});
    const auto next = [&] {
        return in.whole_number(word.empty() ? in.word_of_any_line() : std::exchange(word, {}));
    };
    read_off_counts(in, next, in.rest_of_line().size() + in.unread().size(), header);
    in.word();  // the edges
    try {
        return OffBody(AsciiOffValues(in, false), header, context).read();
    } catch (const InputError& error) {
        // Rows may share or span lines, if the count of numbers comes out right.
        try {
            const std::string_view line = in.rest_of_line();
            const Scanner again(
                source, {line.empty() ? in.unread().data() : line.data(), text.view().end()});
            return OffBody(AsciiOffValues(again, true), header, context).read();
        } catch (const InputError&) {
            throw error;
        }
    }
}

}  // namespace

bool is_off_keyword(std::string_view word) {
    return take_off_keyword(word).has_value();
}

Scene read_off(const Source& source, LoadContext& context) {
    std::optional<RawMesh> raw = read_binary_off(source, context);
    return to_scene(raw ? std::move(*raw) : read_ascii_off(source, context), source, context);
}

}  // namespace pluck::scenes
