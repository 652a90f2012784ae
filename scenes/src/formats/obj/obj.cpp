// Chunks of the text are parsed on all threads, and joined in order.
#include "formats/obj/obj.hpp"

#include <array>
#include <atomic>
#include <exception>
#include <map>
#include <set>

#include <fmt/format.h>
#include <tbb/parallel_pipeline.h>

#include <pluck/accel/runtime.hpp>

#include "formats/common/scanner.hpp"
#include "formats/obj/material_library.hpp"
#include "formats/obj/obj_mesh.hpp"
#include "formats/obj/obj_parts.hpp"
#include "text/words.hpp"

namespace pluck::scenes {
namespace {

/// Statements that say nothing about polygons.
constexpr auto idle_statements = std::to_array<std::string_view>(
    {"l",     "p",        "t",        "vp",     "vc",     "vw",         "mg",        "lod",
     "bevel", "c_interp", "d_interp", "usemap", "maplib", "shadow_obj", "trace_obj", "ctech",
     "stech", "cstype",   "deg",      "bmat",   "step",   "curv",       "curv2",     "parm",
     "trim",  "hole",     "scrv",     "sp",     "end",    "con"});

/// As in "v1 2 3" or "v,1,2,3". Skipping such a line would shift every index after it.
bool runs_into_its_numbers(std::string_view keyword) {
    const std::size_t letters = keyword.starts_with("vt") || keyword.starts_with("vn") ? 2 : 1;
    return (keyword[0] == 'v' || keyword[0] == 'f') && keyword.size() > letters &&
           (keyword[letters] < 'a' || keyword[letters] > 'z') && keyword[letters] != '_';
}

class ObjJoiner {
public:
    ObjJoiner(const Source& source, LoadContext& context)
        : source_(&source), context_(&context), mesh_(source, context), library_(source, context) {}

    void join(const ObjChunk& chunk) {
        mesh_.start_chunk(chunk);
        for (const ObjChunk::Statement& statement : chunk.statements) {
            mesh_.add_faces(statement.faces_before);
            parts_.reach(mesh_.triangle_count());
            act_on(text::lower_case(statement.keyword), statement.rest, statement.line);
        }
        mesh_.add_faces(chunk.faces.size());
        if (chunk.error) std::rethrow_exception(chunk.error);
    }

    Scene finish() && {
        parts_.reach(mesh_.triangle_count());
        Scene scene = std::move(mesh_).finish();
        std::move(parts_).add_to(scene);
        if (!context_->geometry_only && !context_->bare_mesh) library_.add_materials_to(scene);
        return scene;
    }

private:
    void act_on(const std::string& keyword, std::string_view rest, std::size_t line) {
        if (context_->bare_mesh && (keyword == "usemtl" || keyword == "mtllib" || keyword == "s"))
            return;
        if (keyword == "usemtl") {
            mesh_.material = library_.use(rest, line);
            parts_.set_material(rest);
        } else if (keyword == "o") {
            parts_.start_object(rest);
        } else if (keyword == "g") {
            parts_.set_group(rest);
        } else if (keyword == "mtllib") {
            if (!context_->geometry_only) library_.open(rest, line);
        } else if (keyword == "s") {
            mesh_.smoothing_group = smoothing_group(text::lower_case(take_word(rest)));
        } else if (keyword == "surf") {
            context_->warn(source_->name +
                           ": free-form surfaces are ignored; export them as polygons");
        } else if (std::ranges::find(idle_statements, keyword) == idle_statements.end()) {
            ignore_unknown(keyword, line);
        }
    }

    std::uint32_t smoothing_group(const std::string& name) {
        if (name.empty() || name == "0" || name == "off" || name == "null") return 0;
        const auto next = static_cast<std::uint32_t>(smoothing_groups_.size() + 1);
        return smoothing_groups_.try_emplace(name, next).first->second;
    }

    void ignore_unknown(const std::string& keyword, std::size_t line) {
        if (keyword.find('\0') != keyword.npos) {
            source_->fail(line, "this is binary data, not the text of an OBJ model");
        }
        if (runs_into_its_numbers(keyword)) {
            source_->fail(line, "expected a plain space after the keyword, but found " +
                                    text::excerpt(keyword));
        }
        if (unknown_.size() < LoadContext::max_warnings && unknown_.insert(keyword).second) {
            context_->warn(fmt::format("{}: the unknown statement {} is ignored",
                                       source_->place(line), text::excerpt(keyword)));
        }
    }

    const Source* source_;
    LoadContext* context_;
    ObjMesh mesh_;
    ObjParts parts_;
    MaterialLibrary library_;
    std::map<std::string, std::uint32_t> smoothing_groups_;
    std::set<std::string> unknown_;
};

}  // namespace

Scene read_obj(const Source& source, LoadContext& context) {
    ObjSplitter splitter(source);
    ObjJoiner joiner(source, context);
    // An error drains the pipeline: one that is cancelled would leak the chunks under way.
    std::exception_ptr error;
    std::atomic<bool> has_failed = false;
    const auto fail = [&] {
        if (!has_failed.exchange(true)) error = std::current_exception();
    };
    const auto cut = [&](tbb::flow_control& control) {
        try {
            if (!splitter.done() && !has_failed) return splitter.next();
        } catch (...) {
            fail();
        }
        control.stop();
        return ObjText{};
    };
    const auto parse = [&](const ObjText& text) {
        return parse_obj_chunk(source, text, context.keep_doubles);
    };
    const auto join = [&](const ObjChunk& chunk) {
        try {
            if (!has_failed) joiner.join(chunk);
        } catch (...) {
            fail();
        }
    };

    constexpr auto in_order = tbb::filter_mode::serial_in_order;
    tbb::parallel_pipeline(
        4 * thread_count(),
        tbb::make_filter<void, ObjText>(in_order, cut) &
            tbb::make_filter<ObjText, ObjChunk>(tbb::filter_mode::parallel, parse) &
            tbb::make_filter<ObjChunk, void>(in_order, join));
    if (error) std::rethrow_exception(error);
    return std::move(joiner).finish();
}

}  // namespace pluck::scenes
