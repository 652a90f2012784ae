#include "framework/scene_source.hpp"

#include <pluck/error.hpp>
#include <pluck/internal/scene_loading.hpp>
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

void add_parameter_option(Command& command, SceneParameters& parameters) {
    const Setter set = [&parameters](std::string_view text) {
        const std::size_t equals = text.find('=');
        if (equals == 0 || equals == text.npos) {
            throw InputError("expected NAME=VALUE, not '" + std::string(text) + "'");
        }
        parameters[std::string(text.substr(0, equals))] = text.substr(equals + 1);
    };
    command
        .custom("-D,--define", "NAME=VALUE", "Set a parameter of a Mitsuba scene; may be repeated",
                set)
        .repeats = true;
}

Scene open_scene(const std::filesystem::path& source, const BuiltInArgs& args,
                 const SceneParameters& parameters) {
    const bool is_built_in = scenes::is_built_in(source);
    if (is_built_in && parameters.empty()) {
        BuiltInOptions options{.triangles = args.triangles};
        if (!args.mesh.empty()) options.mesh = load_mesh(args.mesh);
        return make_built_in_scene(source.string(), options);
    }
    if (!is_built_in && (args.triangles || !args.mesh.empty())) {
        scenes::check_for_misspelt_name(source);
        throw InputError(source.string() +
                         ": --triangles and --mesh are for the built-in scenes, which 'pluck "
                         "scenes' lists");
    }
    return load_scene(source, parameters);
}

}  // namespace pluck::cli
