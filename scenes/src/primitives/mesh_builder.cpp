#include <pluck/internal/mesh_builder.hpp>

#include <cmath>
#include <utility>

namespace pluck::scenes {

void MeshBuilder::reserve(std::size_t triangle_count) {
    // A closed surface has half as many vertices as triangles; open ends add some.
    const std::size_t vertex_count = triangle_count * 2 / 3;
    vertices.reserve(vertex_count);
    normals.reserve(vertex_count);
    triangles.reserve(triangle_count);
    materials.reserve(triangle_count);
}

void MeshBuilder::move(std::uint32_t first_vertex, const Transform& similarity) {
    const double scale = length(similarity.x);
    for (std::size_t i = first_vertex; i < vertices.size(); ++i) {
        vertices[i] = Vec3f(similarity.point(Vec3d(vertices[i])));
        normals[i] = Vec3f(similarity.vector(Vec3d(normals[i])) / scale);
    }
}

Mesh MeshBuilder::take_mesh() {
    return take_shape().mesh;
}

Shape MeshBuilder::take_shape() {
    MeshBuilder taken = std::exchange(*this, {});
    return {.mesh = Mesh(std::move(taken.vertices), std::move(taken.triangles)),
            .normals = std::move(taken.normals),
            .triangle_materials = std::move(taken.materials)};
}

}  // namespace pluck::scenes
