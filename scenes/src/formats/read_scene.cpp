#include "formats/read_scene.hpp"

#include <pluck/error.hpp>

#include "formats/detect.hpp"
#include "formats/gltf/gltf.hpp"
#include "formats/json_scene/json_scene.hpp"
#include "formats/obj/obj.hpp"
#include "formats/off/off.hpp"
#include "formats/ply/ply.hpp"
#include "formats/stl/stl.hpp"
#include "text/input_file.hpp"

namespace pluck::scenes {
namespace {

Source source_of(const std::filesystem::path& file, const text::FileBytes& bytes) {
    return {bytes.name(), file.parent_path(), bytes.view(),
            [&bytes](std::string_view part) { bytes.release(part); }};
}

/// With no scene within a scene, there can be no cycle.
Scene read_mesh_file(const std::filesystem::path& file, LoadContext& context) {
    const text::FileBytes bytes(file);
    const Source source = source_of(file, bytes);
    if (detect_format(source) == Format::json) {
        throw InputError("a JSON scene cannot be the mesh of another");
    }
    return read_scene(source, context);
}

/// `up` is what the format states, if anything.
Scene as_model(Scene scene, std::optional<Vec3d> up = {}) {
    scene.kind = SceneKind::model;
    if (up) scene.up = up;
    return scene;
}

Scene read_as(Format format, const Source& source, LoadContext& context) {
    switch (format) {
        case Format::obj:
            return as_model(read_obj(source, context));
        case Format::ply:
            return as_model(read_ply(source, context));
        case Format::stl:
            return as_model(read_stl(source, context));
        case Format::off:
            return as_model(read_off(source, context));
        case Format::gltf:
            return as_model(read_gltf(source, context), Vec3d{0, 1, 0});
        case Format::json:
            return read_json_scene(source, context, read_mesh_file);
    }
    throw InputError(source.name + ": its format cannot be read");
}

}  // namespace

Scene read_scene(const Source& source, LoadContext& context) {
    const Format format = detect_format(source);
    if (context.format.empty()) context.format = name_of(format);
    Scene scene = read_as(format, source, context);
    if (triangle_count(scene) == 0) throw InputError(source.name + ": has no triangles");
    return scene;
}

Scene read_scene(const std::filesystem::path& file, LoadContext& context) {
    const text::FileBytes bytes(file);
    return read_scene(source_of(file, bytes), context);
}

}  // namespace pluck::scenes
