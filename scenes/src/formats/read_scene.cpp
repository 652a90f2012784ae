#include "formats/read_scene.hpp"

#include <pluck/error.hpp>

#include "formats/assimp/assimp.hpp"
#include "formats/common/format_error.hpp"
#include "formats/detect.hpp"
#include "formats/gltf/gltf.hpp"
#include "formats/json_scene/json_scene.hpp"
#include "formats/mitsuba/mitsuba.hpp"
#include "formats/obj/obj.hpp"
#include "formats/off/off.hpp"
#include "formats/ply/ply.hpp"
#include "formats/stl/stl.hpp"
#include "scene/part_list.hpp"
#include "text/file_bytes.hpp"
#include "text/words.hpp"

namespace pluck::scenes {
namespace {

/// Returns `read(source)`. If the file changed meanwhile, that is the error, and not what came of
/// it.
template <class Read>
Scene read_unchanging(const std::filesystem::path& file, Read read) {
    const text::FileBytes bytes(file, text::FileBytes::Reading::on_demand);
    try {
        Scene scene = read({bytes.name(), file.parent_path(), bytes.view(), &bytes});
        bytes.check_unchanged();
        return scene;
    } catch (const InputError&) {
        bytes.check_unchanged();
        throw;
    }
}

/// With no scene within a scene, there can be no cycle.
Scene read_mesh_file(const std::filesystem::path& file, LoadContext& context) {
    return read_unchanging(file, [&](const Source& source) {
        if (detect_format(source) == Format::json) {
            throw InputError("a JSON scene cannot be the mesh of another");
        }
        return read_scene(source, context);
    });
}

/// The readers of these fetch bytes as they need them. The others are given them all.
bool is_paged(Format format) {
    using enum Format;
    return format == obj || format == ply || format == stl || format == off || format == gltf;
}

/// `up` is what the format states, if anything.
Scene as_model(Scene scene, std::optional<Vec3d> up = {}) {
    scene.kind = SceneKind::model;
    if (up) scene.up = up;
    return scene;
}

Scene read_as(Format format, const Source& source, LoadContext& context) try {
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
        case Format::three_mf:
            return as_model(read_3mf(source, context));
        case Format::collada:
            return as_model(read_collada(source, context));
        case Format::fbx:
            return as_model(read_fbx(source, context));
        case Format::mitsuba:
            return read_mitsuba(source, context);
        case Format::json:
            return read_json_scene(source, context, read_mesh_file);
    }
    throw InputError(source.name + ": its format cannot be read");
} catch (const FormatError& error) {
    throw InputError(source.name + ": " + error.what());
}

}  // namespace

void refuse_parameters(const std::string& source, const SceneParameters& parameters) {
    if (parameters.empty()) return;
    throw InputError(source + ": is not a Mitsuba scene, so it has no parameter " +
                     text::excerpt(parameters.begin()->first));
}

Scene read_scene(const Source& source, LoadContext& context) {
    const Format format = detect_format(source);
    if (format != Format::mitsuba) refuse_parameters(source.name, context.parameters);
    if (context.format.empty()) context.format = name_of(format);
    const std::size_t earlier_warnings = context.warnings().size();
    Scene scene =
        read_as(format,
                is_paged(format) ? source
                                 : Source{source.name, source.folder, source.fetched(source.bytes)},
                context);
    finish_parts(scene);
    if (triangle_count(scene) > 0) return scene;
    // No scene will carry the warnings, which may say what was left out.
    std::string message = source.name + ": has no triangles";
    for (std::size_t i = earlier_warnings; i < context.warnings().size(); ++i) {
        message += "; " + context.warnings()[i];
    }
    throw InputError(message);
}

Scene read_scene(const std::filesystem::path& file, LoadContext& context) {
    return read_unchanging(file, [&](const Source& source) { return read_scene(source, context); });
}

}  // namespace pluck::scenes
