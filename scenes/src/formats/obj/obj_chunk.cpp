// tinyobjloader reports no errors: it takes what it cannot parse for zero. So the geometry is
// checked and cleaned on its way in, and names never reach it.
#include "formats/obj/obj_chunk.hpp"

#include <array>
#include <sstream>

#include <fmt/format.h>

#include <pluck/error.hpp>

#include "formats/common/scanner.hpp"
#include "formats/obj/clean_words.hpp"
#include "text/words.hpp"

namespace pluck::scenes {
namespace {

/// Turns statements of geometry into clean text, and sets the others aside in the chunk.
class ObjCleaner {
public:
    ObjCleaner(Scanner in, ObjChunk& chunk) : in_(std::move(in)), chunk_(&chunk) {}

    std::string clean() && {
        clean_.reserve(in_.unread().size() + 2);
        std::size_t sound = 0;
        try {
            for (; in_.next_line(); sound = clean_.size()) clean_statement();
        } catch (const InputError&) {
            chunk_->error = std::current_exception();
        }
        clean_.resize(sound);
        return std::move(clean_);
    }

private:
    void clean_statement() {
        in_.join_continued_lines();
        const std::string_view keyword = in_.word();
        if (is_keyword(keyword, "f")) {
            clean_face();
        } else if (is_keyword(keyword, "v")) {
            clean_position();
            ++face_.positions;
        } else if (is_keyword(keyword, "vn")) {
            clean_attribute("vn", 3, 3);
            ++face_.normals;
        } else if (is_keyword(keyword, "vt")) {
            clean_attribute("vt", 1, 2);
            ++face_.uvs;
        } else if (!keyword.empty()) {
            chunk_->statements.push_back({in_.line_number(), chunk_->faces.size(),
                                          std::string(keyword),
                                          std::string(text::trimmed(in_.rest_of_line()))});
        }
    }

    /// Passes on the rest of the line as it is, if it is `least` to `most` words that `Take` takes.
    /// Returns how many; 0 means that it is left to be cleaned word by word.
    template <bool (*Take)(std::string_view&)>
    [[gnu::flatten]] std::size_t pass_on(std::string_view keyword, std::size_t least,
                                         std::size_t most) {
        std::size_t count = 0;
        for (std::string_view rest = in_.rest_of_line(); !rest.empty(); ++count) {
            if (take_blanks(rest) == 0 || !Take(rest)) return 0;
        }
        if (count < least || count > most) return 0;
        for (const char letter : keyword) clean_.push_back(letter);
        clean_.append(in_.rest_of_line()).push_back('\n');
        return count;
    }

    void start_cleaning(std::string_view keyword) {
        in_.drop_comment();
        clean_ += keyword;
    }

    void put(double value) { fmt::format_to(std::back_inserter(clean_), " {}", value); }

    void clean_position() {
        if (pass_on<take_clean_real>("v", 3, 3) > 0) return;
        start_cleaning("v");
        for (int axis = 0; axis < 3; ++axis) {
            const std::string_view word = in_.word();
            if (is_all<take_clean_real>(word)) {
                (clean_ += ' ') += word;
            } else {
                put(in_.coordinate(word));
            }
        }
        clean_ += '\n';
        read_color();
    }

    /// After a position, one number is a weight, which only curves use; three are a colour.
    void read_color() {
        std::array<double, 4> extras{};
        std::size_t count = 0;
        for (auto word = in_.word(); !word.empty() && count < extras.size(); word = in_.word()) {
            extras[count++] = in_.real(word);
        }
        if (count < 3) return;
        const auto [red, green, blue, alpha] = extras;
        chunk_->colors.resize(face_.positions, {1, 1, 1});
        chunk_->colors.push_back(color_from_srgb(red, green, blue, 1));
    }

    /// Exporters do print NaN for the normal of a sliver; zero leaves it without one.
    void clean_attribute(std::string_view keyword, int needed, int used) {
        if (pass_on<take_clean_real>(keyword, needed, 3) > 0) return;
        start_cleaning(keyword);
        for (int i = 0; i < used; ++i) {
            const std::string_view word = in_.word();
            if (word.empty() && i >= needed) break;
            const double value = in_.real(word);
            put(is_coordinate(value) ? value : 0);
        }
        clean_ += '\n';
    }

    void clean_face() {
        std::size_t corners = pass_on<take_clean_corner>("f", 3, max_polygon_corners);
        if (corners == 0) corners = clean_corners();
        face_.line = in_.line_number();
        face_.corners = static_cast<std::uint32_t>(std::min(corners, max_polygon_corners + 1));
        chunk_->faces.push_back(face_);
    }

    std::size_t clean_corners() {
        start_cleaning("f");
        std::size_t count = 0;
        for (auto word = in_.word(); !word.empty(); word = in_.word(), ++count) {
            std::string_view corner = word;
            while (corner.ends_with('/')) corner.remove_suffix(1);
            if (!is_all<take_clean_corner>(corner)) {
                in_.fail_on(word,
                            "a corner such as 7, 7/2, 7//5 or 7/2/5, with indices below a billion");
            }
            (clean_ += ' ') += corner;
        }
        if (count < 3 && in_.is_cut_off()) in_.fail_on("", "a face of three corners or more");
        clean_ += '\n';
        return count;
    }

    Scanner in_;
    ObjChunk* chunk_;
    /// Holds the counts so far.
    ObjChunk::Face face_;
    std::string clean_;
};

tinyobj::callback_t piece_callbacks() {
    tinyobj::callback_t callbacks;
    callbacks.vertex_cb = [](void* chunk, double x, double y, double z, double) {
        static_cast<ObjChunk*>(chunk)->positions.push_back({x, y, z});
    };
    callbacks.normal_cb = [](void* chunk, double x, double y, double z) {
        static_cast<ObjChunk*>(chunk)->normals.push_back(Vec3f(Vec3d{x, y, z}));
    };
    callbacks.texcoord_cb = [](void* chunk, double u, double v, double) {
        static_cast<ObjChunk*>(chunk)->uvs.push_back(
            {static_cast<float>(u), static_cast<float>(v)});
    };
    callbacks.index_cb = [](void* chunk, tinyobj::index_t* corners, int count) {
        for (int i = 0; i < count; ++i)
            static_cast<ObjChunk*>(chunk)->corners.push_back(corners[i]);
    };
    return callbacks;
}

/// tinyobjloader's numbers can be off in the last place: it reads 0.7 as 0.7000000000000001.
std::vector<Vec3d> read_precise_positions(const Source& source, std::string_view clean) {
    std::vector<Vec3d> positions;
    for (Scanner in(source, clean); in.next_line();) {
        if (in.word() == "v") positions.push_back(in.position());
    }
    return positions;
}

}  // namespace

ObjChunk parse_obj_chunk(const Source& source, const ObjText& text, bool keep_doubles) {
    ObjChunk chunk;
    std::istringstream clean(
        ObjCleaner(Scanner(source, text.text, text.lines_before), chunk).clean());
    if (keep_doubles) chunk.precise_positions = read_precise_positions(source, clean.view());
    tinyobj::LoadObjWithCallback(clean, piece_callbacks(), &chunk);
    return chunk;
}

}  // namespace pluck::scenes
