// Wavefront OBJ. tinyobjloader reads the geometry, from statements that are checked and cleaned on
// their way in, because it reports no faults of its own. Names never reach it.
#include <array>
#include <istream>
#include <map>

#include <fmt/format.h>

#include "load/readers.hpp"
#include "obj/clean_words.hpp"
#include "obj/material_library.hpp"
#include "obj/obj_mesh.hpp"
#include "obj/statement_feed.hpp"
#include "text/words.hpp"

namespace pluck::scenes {
namespace {

/// Statements that say nothing about polygons.
constexpr auto idle_statements = std::to_array<std::string_view>(
    {"g",     "o",     "l",        "p",        "vp",     "vc",     "vw",         "mg",
     "lod",   "bevel", "c_interp", "d_interp", "usemap", "maplib", "shadow_obj", "trace_obj",
     "ctech", "stech", "cstype",   "deg",      "bmat",   "step",   "curv",       "curv2",
     "parm",  "trim",  "hole",     "scrv",     "sp",     "end",    "con"});

class ObjReader {
public:
    ObjReader(const Source& source, std::string_view text, Reading& reading)
        : source_(&source),
          reading_(&reading),
          in_(source, text),
          mesh_(in_, reading),
          library_(source, reading) {}

    Scene read() && {
        StatementFeed feed([this] { return next_geometry(); });
        std::istream stream(&feed);
        stream.exceptions(std::ios::badbit);  // or it would swallow what the feed throws
        tinyobj::LoadObjWithCallback(stream, mesh_callbacks(), &mesh_);
        Scene scene = std::move(mesh_).finish(*source_);
        if (!reading_->geometry_only) library_.add_materials_to(scene);
        return scene;
    }

private:
    static tinyobj::callback_t mesh_callbacks() {
        tinyobj::callback_t callbacks;
        callbacks.vertex_cb = [](void* mesh, double x, double y, double z, double) {
            static_cast<ObjMesh*>(mesh)->add_position({x, y, z});
        };
        callbacks.normal_cb = [](void* mesh, double x, double y, double z) {
            static_cast<ObjMesh*>(mesh)->add_normal({x, y, z});
        };
        callbacks.texcoord_cb = [](void* mesh, double u, double v, double) {
            static_cast<ObjMesh*>(mesh)->add_uv(u, v);
        };
        callbacks.index_cb = [](void* mesh, tinyobj::index_t* corners, int count) {
            static_cast<ObjMesh*>(mesh)->add_face({corners, static_cast<std::size_t>(count)});
        };
        return callbacks;
    }

    /// The next v, vt, vn or f statement, cleaned. Acts on all others on the way.
    std::span<char> next_geometry() {
        clean_.clear();
        while (clean_.size() == 0 && in_.next_line()) {
            in_.join_continued_lines();
            const std::string_view keyword = in_.word();
            if (is_keyword(keyword, "v")) {
                clean_position();
            } else if (is_keyword(keyword, "f")) {
                clean_face();
            } else if (is_keyword(keyword, "vn")) {
                clean_attribute("vn ", 3, 3);
            } else if (is_keyword(keyword, "vt")) {
                clean_attribute("vt ", 1, 2);
            } else {
                act_on(keyword);
            }
        }
        if (clean_.size() > 0) clean_[clean_.size() - 1] = '\n';
        return {clean_.data(), clean_.size()};
    }

    void put(std::string_view word) {
        clean_.append(word);
        clean_.push_back(' ');
    }

    void put(double value) { fmt::format_to(fmt::appender(clean_), "{} ", value); }

    /// The next word, without a comment that touches it.
    std::string_view number_word() {
        const std::string_view word = in_.word();
        const auto mark = std::ranges::find(word, '#');
        if (mark == word.end() || word.find(".#") != word.npos) return word;
        while (!in_.word().empty()) {
        }
        return {word.begin(), mark};
    }

    void clean_position() {
        put("v");
        for (int axis = 0; axis < 3; ++axis) {
            const std::string_view word = number_word();
            is_clean_real(word) ? put(word) : put(in_.coordinate(word));
        }
        // One more number is a weight, which only curves use; three are a colour.
        std::array<double, 4> extras{};
        std::size_t count = 0;
        for (auto word = number_word(); !word.empty() && count < extras.size();
             word = number_word()) {
            extras[count++] = in_.real(word);
        }
        if (count < 3) return;
        const auto [red, green, blue, alpha] = extras;
        mesh_.set_color(
            color_from_srgb(red, green, blue, std::max({red, green, blue}) >= 2 ? 255 : 1));
    }

    /// Exporters do print NaN for the normal of a sliver; zero leaves it without one.
    void clean_attribute(std::string_view keyword, int needed, int used) {
        clean_.append(keyword);
        for (int i = 0; i < used; ++i) {
            const std::string_view word = number_word();
            if (word.empty() && i >= needed) return;
            if (is_clean_real(word)) {
                put(word);
            } else {
                const double value = in_.real(word);
                put(std::isfinite(value) ? value : 0);
            }
        }
    }

    void clean_face() {
        put("f");
        std::string_view word = number_word();
        if (word.empty()) mesh_.add_face({});
        for (; !word.empty(); word = number_word()) {
            std::string_view corner = word;
            while (corner.ends_with('/')) corner.remove_suffix(1);
            if (!is_clean_corner(corner))
                in_.fail_on(word,
                            "a corner such as 7, 7/2, 7//5 or 7/2/5, of at most nine digits each");
            put(corner);
        }
    }

    void act_on(std::string_view keyword) {
        const std::string_view rest = text::trimmed(in_.rest_of_line());
        if (is_keyword(keyword, "usemtl")) {
            mesh_.material = library_.use(rest, in_);
        } else if (is_keyword(keyword, "mtllib")) {
            if (!reading_->geometry_only) library_.open(rest, in_.place());
        } else if (is_keyword(keyword, "s")) {
            mesh_.smoothing_group = smoothing_group(number_word());
        } else if (keyword.find('\0') != keyword.npos) {
            in_.fail("this is binary data, not the text of an OBJ model");
        } else if (is_keyword(keyword, "surf")) {
            reading_->warn(source_->name +
                           ": free-form surfaces are ignored; export them as polygons");
        } else if (!keyword.empty() && std::ranges::count(idle_statements, keyword) == 0) {
            ignore_unknown(keyword);
        }
    }

    std::uint32_t smoothing_group(std::string_view word) {
        if (word.empty() || word == "0" || is_keyword(word, "off") || is_keyword(word, "null"))
            return 0;
        const auto next = static_cast<std::uint32_t>(smoothing_groups_.size() + 1);
        return smoothing_groups_.try_emplace(std::string(word), next).first->second;
    }

    void ignore_unknown(std::string_view keyword) {
        // Skipping "v1 2 3" or "v,1,2,3" would shift every index after it.
        const std::size_t letters = keyword.starts_with("vt") || keyword.starts_with("vn") ? 2 : 1;
        const bool is_run_together = (keyword[0] == 'v' || keyword[0] == 'f') &&
                                     keyword.size() > letters &&
                                     (keyword[letters] < 'A' || keyword[letters] > 'z');
        if (is_run_together) in_.fail_on(keyword, "a plain space after the keyword");
        if (unknown_.size() < Reading::max_warnings && unknown_.emplace(keyword).second) {
            reading_->warn(fmt::format("{}: the unknown statement {} is ignored", in_.place(),
                                       text::excerpt(keyword)));
        }
    }

    const Source* source_;
    Reading* reading_;
    Scanner in_;
    ObjMesh mesh_;
    MaterialLibrary library_;
    fmt::memory_buffer clean_;
    std::map<std::string, std::uint32_t> smoothing_groups_;
    std::set<std::string> unknown_;
};

}  // namespace

Scene read_obj(const Source& source, Reading& reading) {
    const text::Text text(source.bytes, source.release);
    return ObjReader(source, text.view(), reading).read();
}

}  // namespace pluck::scenes
