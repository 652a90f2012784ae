// A user's mesh, made to stand in a generated scene.
#include <algorithm>
#include <limits>

#include <pluck/error.hpp>
#include <pluck/internal/primitives.hpp>

namespace pluck::scenes {
namespace {

// Zero for a degenerate triangle.
Vec3d facing(const Mesh& mesh, std::size_t triangle) {
    const auto [a, b, c] = mesh.corners(triangle);
    const Vec3d normal = cross(Vec3d(b) - Vec3d(a), Vec3d(c) - Vec3d(a));
    return normal == Vec3d{} ? normal : normalize(normal);
}

// The mean of the normals around each vertex, or zero where one of them strays far from it.
std::vector<Vec3d> normals_between_creases(const Mesh& mesh) {
    constexpr double crease_cosine = 0.8;
    const auto triangles = mesh.triangles();
    std::vector<Vec3d> normals(mesh.vertices().size());
    for (std::size_t i = 0; i < triangles.size(); ++i) {
        const Vec3d normal = facing(mesh, i);
        for (const std::uint32_t vertex : triangles[i]) normals[vertex] += normal;
    }
    for (Vec3d& normal : normals) normal = length(normal) > 0 ? normalize(normal) : Vec3d{};
    for (std::size_t i = 0; i < triangles.size(); ++i) {
        const Vec3d normal = facing(mesh, i);
        if (normal == Vec3d{}) continue;
        for (const std::uint32_t vertex : triangles[i]) {
            if (dot(normal, normals[vertex]) < crease_cosine) normals[vertex] = {};
        }
    }
    return normals;
}

Vec3d middle_of_floor(const Box3d& box) {
    return {box.center().x, box.lower.y, box.center().z};
}

}  // namespace

void add_fitted_mesh(MeshBuilder& builder, const Mesh& mesh, const Box3d& target) {
    const Box3d bounds{Vec3d(mesh.bounds().lower), Vec3d(mesh.bounds().upper)};
    if (bounds.empty() || bounds.size() == Vec3d{}) throw InputError("the mesh has no extent");
    double scale = std::numeric_limits<double>::infinity();
    for (int axis = 0; axis < 3; ++axis) {
        scale = std::min(scale, target.size()[axis] / bounds.size()[axis]);
    }
    const std::vector<Vec3d> normals = normals_between_creases(mesh);
    const std::uint32_t first = builder.next_vertex();
    for (std::size_t i = 0; i < normals.size(); ++i) {
        // Only a vertex that no triangle uses can lie outside the bounds.
        const Vec3d vertex = min(max(Vec3d(mesh.vertices()[i]), bounds.lower), bounds.upper);
        builder.add_vertex(middle_of_floor(target) + (vertex - middle_of_floor(bounds)) * scale,
                           normals[i]);
    }
    for (const auto& [a, b, c] : mesh.triangles()) {
        builder.add_triangle(first + a, first + b, first + c);
    }
}

}  // namespace pluck::scenes
