#include <pluck/scenes/scene.hpp>

#include <limits>
#include <utility>

#include <fmt/format.h>

#include <pluck/error.hpp>
#include <pluck/internal/scene_loading.hpp>

namespace pluck {
namespace {

// Maps the mesh's stored vertices, which are relative to its origin, into the world.
Transform from_stored_vertices(const Mesh& mesh, const Transform& transform) {
    return transform * Transform{.translation = mesh.origin()};
}

bool keeps_axes(const Transform& t) {
    return t.x.y == 0 && t.x.z == 0 && t.y.x == 0 && t.y.z == 0 && t.z.x == 0 && t.z.y == 0;
}

bool encloses(const Box3d& outer, const Box3d& inner) {
    return min(outer.lower, inner.lower) == outer.lower &&
           max(outer.upper, inner.upper) == outer.upper;
}

double mesh_area(const Mesh& mesh, const Transform& transform) {
    double twice = 0;
    for (std::size_t i = 0; i < mesh.triangles().size(); ++i) {
        const auto [a, b, c] = mesh.corners(i);
        twice += length(
            cross(transform.vector(Vec3d(b) - Vec3d(a)), transform.vector(Vec3d(c) - Vec3d(a))));
    }
    return twice / 2;
}

// Whether the map changes all lengths alike, to within the rounding of a float.
bool keeps_angles(const Transform& t) {
    const double square = dot(t.x, t.x);
    const Vec3d unequal{dot(t.y, t.y) - square, dot(t.z, t.z) - square, 0};
    const Vec3d skew{dot(t.x, t.y), dot(t.y, t.z), dot(t.z, t.x)};
    return max_component(max(abs(unequal), abs(skew))) <= 1e-7 * square;
}

bool is_flat(const Scene& scene) {
    return scene.instances.size() == 1 && scene.instances[0].transform == Transform{};
}

void check_flat_size(std::uint64_t triangles, std::uint64_t vertices) {
    if (triangles > Mesh::max_triangles || vertices > std::numeric_limits<std::uint32_t>::max()) {
        throw InputError(
            fmt::format("the instances make {} triangles with {} vertices; one mesh holds at most "
                        "{} triangles and 2^32 vertices",
                        triangles, vertices, Mesh::max_triangles));
    }
}

}  // namespace

std::uint64_t triangle_count(const Scene& scene) {
    std::uint64_t count = 0;
    for (const MeshInstance& instance : scene.instances) {
        count += scene.shapes[instance.mesh].mesh.triangles().size();
    }
    return count;
}

Box3d world_bounds(const Scene& scene) {
    Box3d bounds;
    for (const MeshInstance& instance : scene.instances) {
        const Mesh& mesh = scene.shapes[instance.mesh].mesh;
        if (mesh.bounds().empty()) continue;
        const Transform place = from_stored_vertices(mesh, instance.transform);
        const Box3d loose =
            transformed({Vec3d(mesh.bounds().lower), Vec3d(mesh.bounds().upper)}, place);
        if (keeps_axes(place)) bounds.extend(loose);
        if (encloses(bounds, loose)) continue;
        for (const Triangle& triangle : mesh.triangles()) {
            for (const std::uint32_t vertex : triangle) {
                bounds.extend(place.point(Vec3d(mesh.vertices()[vertex])));
            }
        }
    }
    return bounds;
}

double surface_area(const Scene& scene) {
    std::vector<std::optional<double>> own_areas(scene.shapes.size());
    double area = 0;
    for (const auto& [shape, transform] : scene.instances) {
        const Mesh& mesh = scene.shapes[shape].mesh;
        if (keeps_angles(transform)) {
            if (!own_areas[shape]) own_areas[shape] = mesh_area(mesh, {});
            area += *own_areas[shape] * dot(transform.x, transform.x);
        } else {
            area += mesh_area(mesh, transform);
        }
    }
    return area;
}

Mesh flatten(const Scene& scene) {
    if (is_flat(scene)) return scene.shapes[scene.instances[0].mesh].mesh;
    const std::uint64_t total_triangles = triangle_count(scene);
    std::uint64_t total_vertices = 0;
    for (const MeshInstance& instance : scene.instances) {
        total_vertices += scene.shapes[instance.mesh].mesh.vertices().size();
    }
    check_flat_size(total_triangles, total_vertices);

    const Vec3d origin = Mesh::origin_for(world_bounds(scene));
    std::vector<Vec3f> vertices;
    std::vector<Triangle> triangles;
    vertices.reserve(total_vertices);
    triangles.reserve(total_triangles);
    for (const MeshInstance& instance : scene.instances) {
        const Mesh& mesh = scene.shapes[instance.mesh].mesh;
        Transform place = from_stored_vertices(mesh, instance.transform);
        place.translation -= origin;
        const bool mirrors = determinant(place) < 0;
        const auto first = static_cast<std::uint32_t>(vertices.size());
        for (const Vec3f& vertex : mesh.vertices()) {
            vertices.push_back(Vec3f(place.point(Vec3d(vertex))));
        }
        for (auto [a, b, c] : mesh.triangles()) {
            if (mirrors) std::swap(b, c);
            triangles.push_back({first + a, first + b, first + c});
        }
    }
    return {std::move(vertices), std::move(triangles), origin};
}

Mesh scenes::flatten_precisely(const Scene& scene) {
    Mesh flat = flatten(scene);
    if (is_flat(scene)) return flat;
    std::vector<Vec3d> vertices;
    vertices.reserve(flat.vertices().size());
    for (const auto& [shape, transform] : scene.instances) {
        const Mesh& mesh = scene.shapes[shape].mesh;
        for (std::size_t i = 0; i < mesh.vertices().size(); ++i) {
            vertices.push_back(transform.point(mesh.origin() + mesh.precise_vertex(i)) -
                               flat.origin());
        }
    }
    return flat.with_doubles(std::move(vertices));
}

}  // namespace pluck
