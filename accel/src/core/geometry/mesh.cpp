#include <pluck/accel/mesh.hpp>

#include <algorithm>
#include <cmath>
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

// Far below the resolution of any mesh; dropping it keeps the exact predicates from underflowing.
constexpr double negligible_coordinate = 0x1p-280;

// A factor that is a short decimal is applied as that fraction: 700 / 1000 is 0.7, which
// 700 * 0.001 is not.
std::pair<double, double> as_decimal_fraction(double factor) {
    for (std::int64_t power = 1; power <= 1'000'000'000; power *= 10) {
        const auto denominator = static_cast<double>(power);
        const double numerator = std::round(factor * denominator);
        if (numerator / denominator == factor) return {numerator, denominator};
    }
    return {factor, 1};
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
    bool rounded = false;
    for (const Vec3d& position : positions) {
        vertices.push_back(Vec3f(position - origin));
        rounded |= Vec3d(vertices.back()) != position - origin;
    }
    Mesh mesh(std::move(vertices), std::move(triangles), origin);
    if (!rounded) return mesh;
    std::vector<Vec3d> doubles(positions.begin(), positions.end());
    for (Vec3d& vertex : doubles) vertex -= origin;
    return mesh.with_doubles(std::move(doubles));
}

Mesh Mesh::with_doubles(std::vector<Vec3d> vertices) const {
    if (vertices.size() != vertices_.size() || !std::ranges::all_of(vertices, is_finite<double>)) {
        throw InputError("the mesh needs finite doubles for each of its " +
                         std::to_string(vertices_.size()) + " vertices");
    }
    std::vector<std::uint8_t> is_used(vertices.size());
    for (const auto [a, b, c] : triangles_) is_used[a] = is_used[b] = is_used[c] = 1;
    double error = 0;
    for (std::size_t i = 0; i < vertices.size(); ++i) {
        Vec3d& vertex = vertices[i];
        for (double* value : {&vertex.x, &vertex.y, &vertex.z}) {
            if (std::abs(*value) < negligible_coordinate) *value = 0;
        }
        const Vec3d offset = vertex - Vec3d(vertices_[i]);
        if (is_used[i]) error = std::max(error, dot(offset, offset));
    }
    Mesh mesh = without_doubles();
    if (error == 0) return mesh;
    const auto storage = std::make_shared<const std::vector<Vec3d>>(std::move(vertices));
    mesh.doubles_ = {storage, storage->data()};
    mesh.rounding_error_ = std::sqrt(error);
    return mesh;
}

Mesh Mesh::without_doubles() const {
    Mesh mesh = *this;
    mesh.doubles_ = nullptr;
    mesh.rounding_error_ = 0;
    return mesh;
}

Mesh Mesh::scaled(double factor) const {
    if (!(factor > 0 && std::isfinite(factor))) {
        throw InputError("a scale must be positive and finite");
    }
    if (factor == 1) return *this;
    const auto [numerator, denominator] = as_decimal_fraction(factor);
    std::vector<Vec3d> positions(vertices_.size());
    for (std::size_t i = 0; i < positions.size(); ++i) {
        positions[i] = (origin_ + precise_vertex(i)) * numerator / denominator;
    }
    return from_positions(positions, {triangles_.begin(), triangles_.end()});
}

Vec3d Mesh::normal(std::size_t triangle) const {
    const auto [a, b, c] = precise_corners(triangle);
    const Vec3d across = cross(b - a, c - a);
    const double longest = max_component(abs(across));
    return longest > 0 ? normalize(across / longest) : Vec3d{};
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
