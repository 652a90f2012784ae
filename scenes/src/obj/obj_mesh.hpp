// Collects the geometry of an OBJ file, and checks its indices.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include <tiny_obj_loader.h>

#include "meshes/raw_mesh.hpp"
#include "meshes/scanner.hpp"

namespace pluck::scenes {

class ObjMesh {
public:
    /// `in` is at the statement that each call below comes from.
    ObjMesh(const Scanner& in, Reading& reading) : in_(&in), reading_(&reading) {}

    /// These apply to the faces that follow.
    std::uint32_t material = 0, smoothing_group = 0;

    void add_position(Vec3d position);
    /// Of the position that is added next.
    void set_color(Rgb color);
    void add_normal(Vec3d normal);
    void add_uv(double u, double v);
    void add_face(std::span<const tinyobj::index_t> corners);

    /// Materials are left as the numbers that `material` had.
    Scene finish(const Source& source) &&;

private:
    /// One of the lists that corners point into. They may point ahead, so the check comes last.
    struct List {
        std::string_view item;
        std::size_t size = 0;
        /// The largest index so far, counted from 1, and the line that first had it.
        std::size_t reach = 0, reach_line = 0;
    };

    /// Puts one kind of index of each corner, counted from 0, into `indices_`.
    void resolve(std::span<const tinyobj::index_t> corners, int tinyobj::index_t::* kind,
                 List& list);
    void check_reach(const List& list) const;
    template <class T>
    void add_indices(const List& list, std::size_t first_triangle, Attribute<T>& attribute);
    template <class T>
    void finish_attribute(const List& list, Attribute<T>& attribute);

    const Scanner* in_;
    Reading* reading_;
    RawMesh raw_;
    List positions_{"vertex"}, normals_{"normal"}, uvs_{"texture coordinate"};
    std::vector<std::uint32_t> indices_;
    /// Per triangle, once there is a second material.
    std::vector<std::uint32_t> triangle_materials_;
    std::uint32_t first_material_ = 0;
    bool warned_of_short_face_ = false;
};

}  // namespace pluck::scenes
