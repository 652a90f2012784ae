#include "formats/mitsuba/mesh_files.hpp"

#include <limits>
#include <system_error>
#include <utility>

#include <pluck/error.hpp>

#include "formats/common/file_head.hpp"
#include "formats/mitsuba/serialized.hpp"
#include "formats/obj/obj.hpp"
#include "formats/ply/ply.hpp"
#include "text/file_bytes.hpp"

namespace pluck::mitsuba {
namespace {

SourceMesh read_mesh(const std::string& type, const std::filesystem::path& file, int index,
                     bool with_materials, scenes::LoadContext& context) {
    const text::FileBytes bytes(file);
    const scenes::Source source{bytes.name(), file.parent_path(), bytes.view()};
    if (type == "serialized") {
        SerializedMesh mesh = read_serialized(source, index, context);
        return {std::move(mesh.shape), {}, mesh.face_normals};
    }
    if (type == "obj") reject_unsupported(source);
    context.bare_mesh = !with_materials;
    Scene scene = type == "obj" ? read_obj(source, context) : read_ply(source, context);
    context.bare_mesh = false;
    if (!with_materials) {
        scene.materials.clear();
        scene.shapes.front().triangle_materials = {};
    }
    return {std::move(scene.shapes.front()), std::move(scene.materials)};
}

}  // namespace

const SourceMesh& MeshFiles::read(const Plugin& shape, bool with_materials) {
    const Property& name = shape.at("filename");
    const std::filesystem::path file = inputs_.require(name.place, name.string());
    const int index = shape.type != "serialized"
                          ? 0
                          : shape.integer("shape_index", 0, 0, std::numeric_limits<int>::max());
    std::error_code ignored;
    const auto [entry, is_new] =
        cache_.try_emplace({shape.type, canonical(file, ignored), index, with_materials});
    if (!is_new) return entry->second;
    try {
        entry->second = read_mesh(shape.type, file, index, with_materials, inputs_.context);
    } catch (const InputError& error) {
        name.place.fail(error.what());
    }
    // Pluck's readers turn v over in every file, and Mitsuba only in OBJ.
    if (shape.type != "obj") flip_texture_coordinates(entry->second.shape);
    return entry->second;
}

void flip_texture_coordinates(Shape& shape) {
    for (Uv& uv : shape.uvs) uv.v = 1 - uv.v;
}

}  // namespace pluck::mitsuba
