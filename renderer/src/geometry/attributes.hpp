// A shape's vertex attributes at a point on it.
#pragma once

#include <vector>

#include "geometry/geometry.hpp"
#include "textures/texture.hpp"
#include "wavefront/work_items.hpp"

namespace pluck::renderer {

template <class Value>
Value interpolate(const std::vector<Value>& values, const Shape& shape, SurfacePoint point) {
    const auto [a, b, c] = shape.mesh.triangles()[point.triangle];
    return values[a] * (1 - point.u - point.v) + values[b] * point.u + values[c] * point.v;
}

/// All zero if the shape lacks that set of coordinates.
inline UvTriangle<Scalar> uv_triangle(const Shape& shape, SurfacePoint point, std::size_t set) {
    const std::vector<Uv>& uvs = set == 0 ? shape.uvs : shape.second_uvs;
    if (uvs.empty()) return {};
    const Triangle& corners = shape.mesh.triangles()[point.triangle];
    const Uv &p = uvs[corners[0]], &q = uvs[corners[1]], &r = uvs[corners[2]];
    return {p.u, p.v, q.u - p.u, q.v - p.v, r.u - p.u, r.v - p.v};
}

inline UvSets uvs_at(const Shape& shape, SurfacePoint point) {
    const auto in_set = [&](std::size_t set) {
        const auto [u, v, u1, v1, u2, v2] = uv_triangle(shape, point, set);
        return Uv{u + u1 * point.u + u2 * point.v, v + v1 * point.u + v2 * point.v};
    };
    return {in_set(0), in_set(1)};
}

/// `triangle` is the point's `world_triangle`.
inline PackedTriangle<Scalar> packed_triangle(const Shape& shape, SurfacePoint point,
                                              const WorldTriangle& triangle) {
    return {triangle.corner, triangle.edge1, triangle.edge2, uv_triangle(shape, point, 0), 0};
}

/// Zero if the shape has none.
inline CornerNormals<Scalar> corner_normals(const Shape& shape, SurfacePoint point) {
    if (shape.normals.empty()) return {};
    const auto [a, b, c] = shape.mesh.triangles()[point.triangle];
    return {shape.normals[a], shape.normals[b], shape.normals[c]};
}

/// White if the shape has no colours.
inline Vec3f vertex_color(const Shape& shape, SurfacePoint point) {
    return shape.colors.empty() ? Vec3f{1, 1, 1}
                                : to_vector(interpolate(shape.colors, shape, point));
}

}  // namespace pluck::renderer
