#include <pluck/accel/mesh.hpp>

#include <string>
#include <utility>

#include <pluck/error.hpp>

namespace pluck {
namespace {

// Geometry this many times its own size from zero has lost three bits; further out it is moved.
constexpr double far_for_its_size = 8;

void check_vertices(std::span<const Vec3f> vertices) {
    for (std::size_t i = 0; i < vertices.size(); ++i) {
        const Vec3f size = abs(vertices[i]);
        constexpr float limit = Mesh::max_coordinate;
        if (!(size.x <= limit && size.y <= limit && size.z <= limit)) {
            throw InputError("vertex " + std::to_string(i) +
                             " has a coordinate that is not a number or is beyond 1e18");
        }
    }
}

Box3f checked_bounds(std::span<const Vec3f> vertices, std::span<const Triangle> triangles) {
    Box3f bounds;
    for (std::size_t i = 0; i < triangles.size(); ++i) {
        for (const std::uint32_t vertex : triangles[i]) {
            if (vertex >= vertices.size()) {
                throw InputError("triangle " + std::to_string(i) + " uses vertex " +
                                 std::to_string(vertex) + ", but there are only " +
                                 std::to_string(vertices.size()) + " vertices");
            }
            bounds.extend(vertices[vertex]);
        }
    }
    return bounds;
}

}  // namespace

Mesh::Mesh() = default;

Mesh::Mesh(std::vector<Vec3f> vertices, std::vector<Triangle> triangles, Vec3d origin)
    : origin_(origin) {
    if (triangles.size() > max_triangles) {
        throw InputError("the mesh has " + std::to_string(triangles.size()) +
                         " triangles; the limit is " + std::to_string(max_triangles));
    }
    if (!is_finite(origin)) throw InputError("the mesh's origin is not finite");
    check_vertices(vertices);
    bounds_ = checked_bounds(vertices, triangles);

    using Storage = std::pair<std::vector<Vec3f>, std::vector<Triangle>>;
    auto storage = std::make_shared<const Storage>(std::move(vertices), std::move(triangles));
    vertices_ = storage->first;
    triangles_ = storage->second;
    storage_ = std::move(storage);
}

Mesh Mesh::from_positions(std::span<const Vec3d> positions, std::vector<Triangle> triangles) {
    // Only vertices in use count: a stray one at zero must not cost a survey model its precision.
    Box3d bounds;
    for (const Triangle& triangle : triangles) {
        for (const std::uint32_t vertex : triangle) {
            if (vertex < positions.size()) bounds.extend(positions[vertex]);
        }
    }
    const Vec3d origin = origin_for(bounds);
    std::vector<Vec3f> vertices;
    vertices.reserve(positions.size());
    for (const Vec3d& position : positions) vertices.push_back(Vec3f(position - origin));
    return {std::move(vertices), std::move(triangles), origin};
}

Vec3d Mesh::origin_for(const Box3d& bounds) {
    if (bounds.empty() || !is_finite(bounds.size())) return {};
    const double size = max_component(bounds.size());
    const Vec3d center = bounds.center();
    Vec3d origin;
    for (int axis = 0; axis < 3; ++axis) {
        if (std::abs(center[axis]) <= far_for_its_size * size) continue;
        const double excess =
            size > 0 ? std::remainder(center[axis], std::ldexp(1.0, std::ilogb(size))) : 0;
        origin[axis] = center[axis] - excess;
    }
    return origin;
}

}  // namespace pluck
