#include "obj/obj_mesh.hpp"

#include <utility>

#include <fmt/core.h>

#include <pluck/error.hpp>

namespace pluck::scenes {
namespace {

/// Gives `value` to the triangles from `first` to `end`. The list stays empty while all have
/// `usual`.
void extend_runs(std::vector<std::uint32_t>& list, std::size_t first, std::size_t end,
                 std::uint32_t value, std::uint32_t usual) {
    if (list.empty() && value == usual) return;
    list.resize(first, usual);
    while (list.size() < end) list.push_back(value);
}

}  // namespace

void ObjMesh::add_position(Vec3d position) {
    if (!is_coordinate(max_component(abs(position))))
        in_->fail("a coordinate is more than 1e18 in size");
    if (++positions_.size > max_vertices)
        in_->fail("there are more than the limit of 750 million vertices");
    raw_.positions.push_back(position);
}

void ObjMesh::set_color(Rgb color) {
    if (reading_->geometry_only) return;
    raw_.colors.values.resize(positions_.size, {1, 1, 1});
    raw_.colors.values.push_back(color);
}

void ObjMesh::add_normal(Vec3d normal) {
    ++normals_.size;
    if (!reading_->geometry_only) raw_.normals.values.push_back(Vec3f(normal));
}

void ObjMesh::add_uv(double u, double v) {
    ++uvs_.size;
    if (!reading_->geometry_only)
        raw_.uvs.values.push_back({static_cast<float>(u), static_cast<float>(v)});
}

void ObjMesh::resolve(std::span<const tinyobj::index_t> corners, int tinyobj::index_t::* kind,
                      List& list) {
    indices_.clear();
    for (const tinyobj::index_t& corner : corners) {
        std::int64_t index = corner.*kind;
        if (index < 0) {
            index += static_cast<std::int64_t>(list.size) + 1;
            if (index <= 0) {
                in_->fail(fmt::format("{} {} does not exist: only {} come before this line",
                                      list.item, corner.*kind, list.size));
            }
        }
        if (index == 0 && &list == &positions_)
            in_->fail("vertex 0 does not exist: OBJ counts from 1");
        if (std::cmp_greater(index, list.reach)) {
            list.reach = index;
            list.reach_line = in_->line_number();
        }
        indices_.push_back(static_cast<std::uint32_t>(index - 1));  // 0 becomes no_index
    }
}

template <class T>
void ObjMesh::add_indices(const List& list, std::size_t first_triangle, Attribute<T>& attribute) {
    if (list.reach == 0 || reading_->geometry_only) return;
    attribute.indices.resize(first_triangle, no_indices);
    append_fan(indices_, attribute.indices);
}

void ObjMesh::add_face(std::span<const tinyobj::index_t> corners) {
    if (corners.size() < 3) {  // some programs write loose edges so
        if (in_->unread().empty()) in_->fail_on("", "a face of three corners or more");
        if (std::exchange(warned_of_short_face_, true)) return;
        return reading_->warn(in_->place() + ": faces of fewer than three corners are ignored");
    }
    if (const char* objection = raw_.objection_to_face(corners.size())) in_->fail(objection);
    const std::size_t first = raw_.triangles.size();
    resolve(corners, &tinyobj::index_t::vertex_index, positions_);
    raw_.add_face(indices_);
    resolve(corners, &tinyobj::index_t::texcoord_index, uvs_);
    add_indices(uvs_, first, raw_.uvs);
    resolve(corners, &tinyobj::index_t::normal_index, normals_);
    add_indices(normals_, first, raw_.normals);
    if (reading_->geometry_only) return;

    if (first == 0) first_material_ = material;
    const std::size_t end = raw_.triangles.size();
    extend_runs(triangle_materials_, first, end, material, first_material_);
    const bool lacks_normals = std::ranges::find(indices_, no_index) != indices_.end();
    extend_runs(raw_.smoothing_groups, first, end, lacks_normals ? smoothing_group : 0, 0);
}

void ObjMesh::check_reach(const List& list) const {
    if (list.reach <= list.size) return;
    throw InputError(fmt::format("{}: {} {} does not exist: the file has {}",
                                 in_->place(list.reach_line), list.item, list.reach, list.size));
}

template <class T>
void ObjMesh::finish_attribute(const List& list, Attribute<T>& attribute) {
    if (list.size > 0) {
        check_reach(list);
    } else if (list.reach > 0) {
        reading_->warn(fmt::format("{}: the face uses a {}, but the file has none",
                                   in_->place(list.reach_line), list.item));
    }
    if (list.size == 0 || list.reach == 0) attribute = {};
}

Scene ObjMesh::finish(const Source& source) && {
    check_reach(positions_);
    finish_attribute(normals_, raw_.normals);
    finish_attribute(uvs_, raw_.uvs);
    if (!raw_.colors.values.empty()) raw_.colors.values.resize(positions_.size, {1, 1, 1});
    Scene scene = to_scene(std::move(raw_), source, *reading_);
    scene.shapes[0].material = first_material_;
    scene.shapes[0].triangle_materials = std::move(triangle_materials_);
    return scene;
}

}  // namespace pluck::scenes
