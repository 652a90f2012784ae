// Gathers generated surfaces into one indexed mesh.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include <pluck/scenes/scene.hpp>

namespace pluck::scenes {

struct MeshBuilder {
    std::vector<Vec3f> vertices, normals;
    std::vector<Triangle> triangles;
    std::vector<std::uint32_t> materials;

    /// Of the triangles added from now on.
    std::uint32_t material = 0;
    /// Whether the vertices added from now on keep their normals.
    bool smooth = true;

    /// Reserves memory for closed surfaces of this many triangles, so that no list has to be
    /// copied.
    void reserve(std::size_t triangle_count);

    std::uint32_t next_vertex() const { return static_cast<std::uint32_t>(vertices.size()); }

    /// `normal` is a unit vector, or zero for flat shading.
    std::uint32_t add_vertex(Vec3d position, Vec3d normal = {}) {
        vertices.push_back(Vec3f(position));
        normals.push_back(smooth ? Vec3f(normal) : Vec3f{});
        return next_vertex() - 1;
    }

    void add_triangle(std::uint32_t a, std::uint32_t b, std::uint32_t c) {
        triangles.push_back({a, b, c});
        materials.push_back(material);
    }

    void add_quad(std::uint32_t a, std::uint32_t b, std::uint32_t c, std::uint32_t d) {
        add_triangle(a, b, c);
        add_triangle(a, c, d);
    }

    /// Moves the vertices from `first_vertex` on, by a rotation, a uniform scale and a translation.
    void move(std::uint32_t first_vertex, const Transform& similarity);

    /// Either one leaves the builder empty.
    Mesh take_mesh();
    Shape take_shape();
};

}  // namespace pluck::scenes
