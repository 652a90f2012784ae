#include "obj/obj_mesh.hpp"

#include <fmt/format.h>

namespace pluck::scenes {
namespace {

/// Gives `value` to the triangles from `first` to `end`. The list stays empty while all have
/// `usual`.
void extend_runs(std::vector<std::uint32_t>& list, std::size_t first, std::size_t end,
                 std::uint32_t value, std::uint32_t usual) {
    if (list.empty() && value == usual) return;
    make_room(list, end - list.size());
    list.resize(first, usual);
    while (list.size() < end) list.push_back(value);
}

}  // namespace

void ObjMesh::start_piece(const ObjPiece& piece) {
    piece_ = &piece;
    next_face_ = next_corner_ = 0;
    positions_.add(piece.positions.size());
    normals_.add(piece.normals.size());
    uvs_.add(piece.uvs.size());
    if (std::max({positions_.size, normals_.size, uvs_.size}) > max_vertices) {
        throw InputError(fmt::format("{}: {}", source_->name, too_many_vertices));
    }
    append_all(raw_.positions, piece.positions);
    if (reading_->geometry_only) return;
    append_all(raw_.normals.values, piece.normals);
    append_all(raw_.uvs.values, piece.uvs);
    if (piece.colors.empty()) return;
    raw_.colors.values.resize(positions_.size_before_piece, {1, 1, 1});
    append_all(raw_.colors.values, piece.colors);
}

void ObjMesh::add_faces(std::size_t end) {
    for (; next_face_ < end; ++next_face_) {
        const ObjPiece::Face& face = piece_->faces[next_face_];
        if (face.corners >= 3) {
            add_face(face);
        } else if (!std::exchange(warned_of_short_face_, true)) {  // some write loose edges so
            reading_->warn(source_->place(face.line) +
                           ": faces of fewer than three corners are ignored");
        }
        next_corner_ += face.corners;
    }
}

inline std::uint32_t ObjMesh::resolve(int index, List& list, std::uint32_t before,
                                      std::size_t line) {
    std::size_t number = index;
    if (index < 0) {
        const std::size_t known = list.size_before_piece + before;
        if (std::cmp_greater(-index, known)) {
            source_->fail(line, fmt::format("{} {} does not exist: only {} come before this line",
                                            list.item, index, known));
        }
        number = known + 1 + index;
    }
    if (number > list.reach) {
        list.reach = number;
        list.reach_line = line;
    }
    return static_cast<std::uint32_t>(number - 1);
}

void ObjMesh::add_face(const ObjPiece::Face& face) {
    if (const char* objection = raw_.objection_to_face(face.corners))
        source_->fail(face.line, objection);
    const tinyobj::index_t* const corners = &piece_->corners[next_corner_];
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
    const bool keep = !reading_->geometry_only;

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

void ObjMesh::check_reach(const List& list) const {
    if (list.reach <= list.size) return;
    source_->fail(list.reach_line, fmt::format("{} {} does not exist: the file has {}", list.item,
                                               list.reach, list.size));
}

template <class T>
void ObjMesh::finish_attribute(const List& list, Attribute<T>& attribute) {
    if (list.size > 0) {
        check_reach(list);
    } else if (list.reach > 0) {
        reading_->warn(fmt::format("{}: the face uses a {}, but the file has none",
                                   source_->place(list.reach_line), list.item));
    }
    if (list.size == 0 || list.reach == 0) attribute = {};
}

Scene ObjMesh::finish() && {
    check_reach(positions_);
    finish_attribute(normals_, raw_.normals);
    finish_attribute(uvs_, raw_.uvs);
    if (!raw_.colors.values.empty()) raw_.colors.values.resize(positions_.size, {1, 1, 1});
    Scene scene = to_scene(std::move(raw_), *source_, *reading_);
    scene.shapes[0].material = first_material_;
    scene.shapes[0].triangle_materials = std::move(triangle_materials_);
    return scene;
}

}  // namespace pluck::scenes
