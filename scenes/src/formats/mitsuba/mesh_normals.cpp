#include "formats/mitsuba/mesh_normals.hpp"

#include <cstddef>
#include <utility>
#include <vector>

#include "formats/common/smoothing.hpp"
#include "scene/normals.hpp"

namespace pluck::mitsuba {
namespace {

template <class Predicate>
void reverse_triangles_if(Mesh& mesh, Predicate is_reversed) {
    std::vector<Triangle> triangles;
    for (std::size_t i = 0; i < mesh.triangles().size(); ++i) {
        if (!is_reversed(i)) continue;
        if (triangles.empty()) triangles.assign(mesh.triangles().begin(), mesh.triangles().end());
        std::swap(triangles[i][1], triangles[i][2]);
    }
    if (triangles.empty()) return;
    std::vector<Vec3d> doubles;
    for (std::size_t i = 0; mesh.rounding_error() > 0 && i < mesh.vertices().size(); ++i) {
        doubles.push_back(mesh.precise_vertex(i));
    }
    mesh =
        Mesh({mesh.vertices().begin(), mesh.vertices().end()}, std::move(triangles), mesh.origin());
    if (!doubles.empty()) mesh = mesh.with_doubles(std::move(doubles));
}

}  // namespace

void smooth_normals(Shape& shape, const Transform& stretch) {
    scenes::RawMesh raw;
    for (const Vec3f vertex : shape.mesh.vertices()) {
        raw.positions.push_back(stretch.vector(Vec3d(vertex)));
    }
    raw.triangles.assign(shape.mesh.triangles().begin(), shape.mesh.triangles().end());
    raw.smoothing_groups.assign(raw.triangles.size(), 1);
    add_smooth_normals(raw);

    // The transpose undoes what placing the shape does to a normal.
    const double side = determinant(stretch) < 0 ? -1 : 1;
    shape.normals.assign(raw.positions.size(), {});
    for (std::size_t i = 0; i < raw.triangles.size(); ++i) {
        for (int corner = 0; corner < 3; ++corner) {
            const Vec3d n = Vec3d(raw.normals.values[raw.normals.indices[i][corner]]) * side;
            shape.normals[raw.triangles[i][corner]] =
                scenes::unit_or_zero({dot(stretch.x, n), dot(stretch.y, n), dot(stretch.z, n)});
        }
    }
}

void wind_by_normals(Shape& shape) {
    reverse_triangles_if(shape.mesh, [&](std::size_t triangle) {
        const auto [a, b, c] = shape.mesh.corners(triangle);
        const auto [i, j, k] = shape.mesh.triangles()[triangle];
        const Vec3f sum = shape.normals[i] + shape.normals[j] + shape.normals[k];
        return dot(cross(Vec3d(b - a), Vec3d(c - a)), Vec3d(sum)) < 0;
    });
}

void turn_over(Shape& shape) {
    reverse_triangles_if(shape.mesh, [](std::size_t) { return true; });
    for (Vec3f& normal : shape.normals) normal = -normal;
}

}  // namespace pluck::mitsuba
