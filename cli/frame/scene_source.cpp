#include "frame/scene_source.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <pluck/error.hpp>
#include <pluck/scenes/built_in.hpp>
#include <pluck/scenes/load.hpp>

namespace pluck::cli {

void add_built_in_options(Command& command, BuiltInArgs& args) {
    command
        .option("--triangles", "N", args.triangles,
                "Generate a built-in scene with about N triangles, such as 12.7M")
        .range(1, BuiltInOptions::max_triangles);
    command.option("--mesh", "FILE", args.mesh, "Put this mesh at the centre of a built-in scene");
}

std::vector<std::string> built_in_names() {
    std::vector<std::string> names;
    for (const BuiltInScene& scene : built_in_scenes()) names.emplace_back(scene.name);
    return names;
}

bool is_built_in(const std::filesystem::path& source) {
    std::error_code ignored;
    return find_built_in_scene(source.string()) && !is_regular_file(source, ignored);
}

Scene open_scene(const std::filesystem::path& source, const BuiltInArgs& args) {
    if (is_built_in(source)) {
        BuiltInOptions options{.triangles = args.triangles};
        if (!args.mesh.empty()) options.mesh = load_mesh(args.mesh);
        return make_built_in_scene(source.string(), options);
    }
    if (std::error_code ignored;
        source != "-" && !source.has_extension() && !exists(source, ignored)) {
        throw InputError(fmt::format("{}: no such file, and not a built-in scene ({})",
                                     source.string(), fmt::join(built_in_names(), ", ")));
    }
    if (args.triangles || !args.mesh.empty()) {
        throw InputError(source.string() +
                         ": --triangles and --mesh are for the built-in scenes, which 'pluck "
                         "scenes' lists");
    }
    return load_scene(source);
}

}  // namespace pluck::cli
