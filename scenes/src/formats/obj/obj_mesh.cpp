#include "formats/obj/obj_mesh.hpp"

#include <fmt/format.h>

namespace pluck::scenes {
namespace {

/// Gives `value` to the triangles from `first` to `end`. The list stays empty while all have
/// `usual`.
void extend_runs(std::vector<std::uint32_t>& list, std::size_t first, std::size_t end,
                 std::uint32_t value, std::uint32_t usual) {
    if (list.empty() && value == usual) return;
    reserve_more(list, end - list.size());
    list.resize(first, usual);
    while (list.size() < end) list.push_back(value);
}

}  // namespace

void ObjMesh::start_chunk(const ObjChunk& chunk) {
    chunk_ = &chunk;
    next_face_ = next_corner_ = 0;
    positions_.add(chunk.positions.size());
    normals_.add(chunk.normals.size());
    uvs_.add(chunk.uvs.size());
    if (std::max({positions_.size, normals_.size, uvs_.size}) > max_vertices) {
        throw InputError(fmt::format("{}: {}", source_->name, too_many_vertices));
    }
    append_all(raw_.positions, chunk.positions);
    append_all(raw_.precise_positions, chunk.precise_positions);
    if (context_->geometry_only) return;
    append_all(raw_.normals.values, chunk.normals);
    append_all(raw_.uvs.values, chunk.uvs);
    if (chunk.colors.empty()) return;
    raw_.colors.values.resize(positions_.size_before_chunk, {1, 1, 1});
    append_all(raw_.colors.values, chunk.colors);
}

void ObjMesh::add_faces(std::size_t end) {
    for (; next_face_ < end; ++next_face_) {
        const ObjChunk::Face& face = chunk_->faces[next_face_];
        if (face.corners >= 3) {
            add_face(face);
        } else if (!std::exchange(warned_of_short_face_, true)) {  // some write loose edges so
            context_->warn(source_->place(face.line) +
                           ": faces of fewer than three corners are ignored");
        }
        next_corner_ += face.corners;
    }
}

inline std::uint32_t ObjMesh::resolve(int index, List& list, std::uint32_t before,
                                      std::size_t line) {
    std::size_t number = index;
    if (index < 0) {
        const std::size_t known = list.size_before_chunk + before;
        if (std::cmp_greater(-index, known)) {
            source_->fail(line, fmt::format("{} {} does not exist: only {} come before this line",
                                            list.item, index, known));
        }
        number = known + 1 + index;
    }
    if (number > list.max_index) {
        list.max_index = number;
        list.max_index_line = line;
    }
    return static_cast<std::uint32_t>(number - 1);
}

void ObjMesh::add_face(const ObjChunk::Face& face) {
    if (const char* limit_error = raw_.face_limit_error(face.corners))
        source_->fail(face.line, limit_error);
    const tinyobj::index_t* const corners = &chunk_->corners[next_corner_];
    indices_.resize(face.corners);
    // Fills `indices_`, and returns how many corners have no such index.
    const auto resolve_all = [&](int tinyobj::index_t::* kind, List& list, std::uint32_t before) {
        std::uint32_t absent = 0;
        for (std::uint32_t i = 0; i < face.corners; ++i) {
            absent += corners[i].*kind == 0;
            indices_[i] = resolve(corners[i].*kind, list, before, face.line);
        }
        return absent;
    };
    const std::size_t first = raw_.triangles.size();
    const bool keep = !context_->geometry_only;

    if (resolve_all(&tinyobj::index_t::vertex_index, positions_, face.positions) > 0) {
        source_->fail(face.line, "vertex 0 does not exist: OBJ counts from 1");
    }
    raw_.add_face(indices_);
    if (resolve_all(&tinyobj::index_t::texcoord_index, uvs_, face.uvs) < face.corners && keep) {
        raw_.uvs.add_face(first, indices_);
    }
    const std::uint32_t without_normal =
        resolve_all(&tinyobj::index_t::normal_index, normals_, face.normals);
    if (!keep) return;
    if (without_normal < face.corners) raw_.normals.add_face(first, indices_);

    if (first == 0) first_material_ = material;
    const std::size_t end = raw_.triangles.size();
    extend_runs(triangle_materials_, first, end, material, first_material_);
    extend_runs(raw_.smoothing_groups, first, end, without_normal > 0 ? smoothing_group : 0, 0);
}

void ObjMesh::check_max_index(const List& list) const {
    if (list.max_index <= list.size) return;
    source_->fail(list.max_index_line, fmt::format("{} {} does not exist: the file has {}",
                                                   list.item, list.max_index, list.size));
}

template <class T>
void ObjMesh::finish_attribute(const List& list, Attribute<T>& attribute) {
    if (list.size > 0) {
        check_max_index(list);
    } else if (list.max_index > 0) {
        context_->warn(fmt::format("{}: the face uses a {}, but the file has none",
                                   source_->place(list.max_index_line), list.item));
    }
    if (list.size == 0 || list.max_index == 0) attribute = {};
}

Scene ObjMesh::finish() && {
    check_max_index(positions_);
    finish_attribute(normals_, raw_.normals);
    finish_attribute(uvs_, raw_.uvs);
    if (!raw_.colors.values.empty()) raw_.colors.values.resize(positions_.size, {1, 1, 1});
    Scene scene = to_scene(std::move(raw_), *source_, *context_);
    scene.shapes[0].material = first_material_;
    scene.shapes[0].triangle_materials = std::move(triangle_materials_);
    return scene;
}

}  // namespace pluck::scenes
