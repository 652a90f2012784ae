#include "formats/json_scene/solids.hpp"

#include <algorithm>
#include <cmath>

#include <pluck/internal/primitives.hpp>

namespace pluck::json_scene {
namespace {

using scenes::full_turn;

constexpr double torus_ring = 0.75, torus_tube = 0.25;

Shape solid_shape(Solid solid) {
    constexpr int sides = 96;
    constexpr scenes::TubePoint axis[] = {{{0, -1, 0}}, {{0, 1, 0}}};
    scenes::MeshBuilder builder;
    switch (solid) {
        case Solid::square:
            add_quad(builder, {-1, 0, 1}, {1, 0, 1}, {1, 0, -1}, {-1, 0, -1});
            break;
        case Solid::cube:
            add_box(builder, {{-1, -1, -1}, {1, 1, 1}});
            break;
        case Solid::sphere:
            add_sphere(builder, {}, 1, 16);
            break;
        case Solid::cylinder:
            add_tube(builder, axis, sides, scenes::TubeEnds::capped);
            break;
        case Solid::torus:
            add_torus(builder, torus_ring, torus_tube, sides, sides / 3);
            break;
    }
    Shape shape = builder.take_shape();
    shape.triangle_materials.clear();
    return shape;
}

/// The whole image on a face, upright from outside. On the top, up is -z.
Uv flat_uv(Vec3d point, Vec3d normal) {
    const Vec3d up = std::abs(normal.y) > 0.5 ? Vec3d{0, 0, -normal.y} : Vec3d{0, 1, 0};
    return {float(1 + dot(point, cross(up, normal))) / 2, float(1 - dot(point, up)) / 2};
}

/// Once around the y axis, with the middle of the image towards +z.
Uv round_uv(Solid solid, Vec3d point) {
    const double radius = std::hypot(point.x, point.z);
    double v = (1 - point.y) / 2;
    if (solid == Solid::sphere) v = 2 * std::atan2(radius, point.y) / full_turn;
    if (solid == Solid::torus) v = 0.5 - std::atan2(point.y, radius - torus_ring) / full_turn;
    return {float(0.5 + std::atan2(point.x, point.z) / full_turn), float(v)};
}

Uv corner_uv(Solid solid, const std::array<Vec3f, 3>& corners, Vec3d point) {
    const auto [a, b, c] = corners;
    const Vec3d normal = normalize(Vec3d(cross(b - a, c - a)));
    const bool is_cap = solid == Solid::cylinder && std::abs(normal.y) > 0.5;
    if (solid == Solid::square || solid == Solid::cube || is_cap) return flat_uv(point, normal);

    // A triangle across a seam keeps to the side that its middle is on.
    const Uv middle = round_uv(solid, Vec3d(a + b + c) / 3.0);
    Uv uv = round_uv(solid, point);
    const bool is_pole = std::hypot(point.x, point.z) < 1e-6;
    uv.u = is_pole ? middle.u : uv.u - std::round(uv.u - middle.u);
    if (solid == Solid::torus) uv.v -= std::round(uv.v - middle.v);
    return uv;
}

Shape unwrapped(Solid solid, const Shape& shape) {
    Shape result;
    std::vector<Vec3f> vertices;
    std::vector<Triangle> triangles(shape.mesh.triangles().size());
    for (std::size_t i = 0; i < triangles.size(); ++i) {
        for (int corner = 0; corner < 3; ++corner) {
            const std::uint32_t vertex = shape.mesh.triangles()[i][corner];
            triangles[i][corner] = static_cast<std::uint32_t>(vertices.size());
            vertices.push_back(shape.mesh.vertices()[vertex]);
            result.uvs.push_back(corner_uv(solid, shape.mesh.corners(i), Vec3d(vertices.back())));
            if (!shape.normals.empty()) result.normals.push_back(shape.normals[vertex]);
        }
    }
    result.mesh = Mesh(std::move(vertices), std::move(triangles));
    return result;
}

}  // namespace

Shape make_solid(Solid solid, bool with_uvs) {
    return with_uvs ? unwrapped(solid, solid_shape(solid)) : solid_shape(solid);
}

}  // namespace pluck::json_scene
