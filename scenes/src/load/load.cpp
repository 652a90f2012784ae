#include <pluck/scenes/load.hpp>

#include <pluck/error.hpp>
#include <pluck/scenes/built_in.hpp>

#include "load/format.hpp"
#include "load/readers.hpp"
#include "text/input_file.hpp"

namespace pluck {
namespace scenes {
namespace {

Scene read_as(Format format, const Source& source, Reading& reading) {
    switch (format) {
        case Format::obj:
            return read_obj(source, reading);
        case Format::ply:
            return read_ply(source, reading);
        case Format::stl:
            return read_stl(source, reading);
        case Format::off:
            return read_off(source, reading);
        case Format::gltf:
            return read_gltf(source, reading);
        case Format::json:
            return read_json_scene(source, reading);
    }
    throw InputError(source.name + ": its format cannot be read");
}

bool names_built_in(const std::filesystem::path& file) {
    std::error_code ignored;
    return find_built_in_scene(file.string()) != nullptr && !is_regular_file(file, ignored);
}

/// A bare word that names no file was probably meant for a built-in scene.
void check_is_no_misspelt_name(const std::filesystem::path& file) {
    std::error_code error;
    if (file == "-" || file.has_extension() || file.has_parent_path() || exists(file, error) ||
        error)
        return;
    std::string names;
    for (const BuiltInScene& scene : built_in_scenes())
        names.append(names.empty() ? "" : ", ").append(scene.name);
    throw InputError(file.string() +
                     ": there is no such file, nor is it among the built-in scenes: " + names);
}

}  // namespace

Scene read_scene(const Source& source, Reading& reading) {
    const Format format = detect_format(source);
    if (reading.format.empty()) reading.format = name_of(format);
    Scene scene = read_as(format, source, reading);
    if (triangle_count(scene) == 0) throw InputError(source.name + ": has no triangles");
    return scene;
}

Scene read_scene(const std::filesystem::path& file, Reading& reading) {
    if (names_built_in(file)) {
        if (reading.format.empty()) reading.format = "built-in";
        return make_built_in_scene(file.string());
    }
    check_is_no_misspelt_name(file);
    const text::FileBytes bytes(file);
    const auto release = [&](std::string_view part) { bytes.release(part); };
    return read_scene(Source{bytes.name(), file.parent_path(), bytes.view(), release}, reading);
}

}  // namespace scenes

Scene load_scene(const std::filesystem::path& source) {
    scenes::Reading reading;
    Scene scene = scenes::read_scene(source, reading);
    scene.warnings = reading.warnings();
    scene.files.assign(reading.found().begin(), reading.found().end());
    return scene;
}

Mesh load_mesh(const std::filesystem::path& source) {
    scenes::Reading reading;
    reading.geometry_only = true;
    const Scene scene = scenes::read_scene(source, reading);
    try {
        return flatten(scene);
    } catch (const InputError& error) {
        throw InputError(source.string() + ": " + error.what());
    }
}

}  // namespace pluck
