#include <pluck/scenes/load.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <system_error>
#include <utility>

#include <pluck/error.hpp>
#include <pluck/internal/scene_loading.hpp>
#include <pluck/scenes/built_in.hpp>

#include "formats/read_scene.hpp"

namespace pluck {
namespace scenes {
namespace {

Scene read_or_generate(const std::filesystem::path& source, LoadContext& context) {
    if (is_built_in(source)) {
        refuse_parameters(source.string(), context.parameters);
        context.format = "built-in";
        return make_built_in_scene(source.string());
    }
    check_for_misspelt_name(source);
    return read_scene(source, context);
}

}  // namespace

std::vector<std::string> built_in_names() {
    std::vector<std::string> names;
    for (const BuiltInScene& scene : built_in_scenes()) names.emplace_back(scene.name);
    return names;
}

bool is_built_in(const std::filesystem::path& source) {
    std::error_code ignored;
    return find_built_in_scene(source.string()) != nullptr && !is_regular_file(source, ignored);
}

void check_for_misspelt_name(const std::filesystem::path& source) {
    const bool is_bare_word = source != "-" && !source.has_extension() && !source.has_parent_path();
    if (std::error_code error; !is_bare_word || exists(source, error) || error) return;
    throw InputError(fmt::format("{}: no such file, and not a built-in scene ({})", source.string(),
                                 fmt::join(built_in_names(), ", ")));
}

LoadedScene load_with_details(const std::filesystem::path& source, Precision precision,
                              const SceneParameters& parameters) {
    LoadContext context;
    context.parameters = parameters;
    context.keep_doubles = precision == Precision::doubles;
    Scene scene = read_or_generate(source, context);
    if (!context.keep_doubles) {
        for (Shape& shape : scene.shapes) shape.mesh = shape.mesh.without_doubles();
    }
    scene.warnings = context.warnings();
    scene.files.assign(context.found().begin(), context.found().end());
    return {std::move(scene), context.format, context.seam_vertices, context.unit_notes};
}

LoadedScene load_geometry(const std::filesystem::path& source, const SceneParameters& parameters) {
    LoadContext context;
    context.parameters = parameters;
    context.geometry_only = context.keep_doubles = true;
    Scene scene = read_or_generate(source, context);
    scene.warnings = context.warnings();
    return {std::move(scene), context.format, context.seam_vertices, context.unit_notes};
}

Mesh join_instances(const Scene& scene, const std::filesystem::path& source) {
    try {
        return flatten_precisely(scene);
    } catch (const InputError& error) {
        throw InputError(source.string() + ": " + error.what());
    }
}

Mesh load_mesh_with_notes(const std::filesystem::path& source, const SceneParameters& parameters,
                          std::vector<std::string>& unit_notes) {
    const LoadedScene loaded = load_geometry(source, parameters);
    unit_notes = loaded.unit_notes;
    return join_instances(loaded.scene, source);
}

void scale_geometry(Scene& scene, double factor) {
    for (Shape& shape : scene.shapes) shape.mesh = shape.mesh.scaled(factor);
    for (MeshInstance& instance : scene.instances) instance.transform.translation *= factor;
}

}  // namespace scenes

Scene load_scene(const std::filesystem::path& source) {
    return load_scene(source, {});
}

Scene load_scene(const std::filesystem::path& source, const SceneParameters& parameters) {
    return scenes::load_with_details(source, scenes::Precision::floats, parameters).scene;
}

Mesh load_mesh(const std::filesystem::path& source) {
    return load_mesh(source, {});
}

Mesh load_mesh(const std::filesystem::path& source, const SceneParameters& parameters) {
    std::vector<std::string> unit_notes;
    return scenes::load_mesh_with_notes(source, parameters, unit_notes);
}

}  // namespace pluck
