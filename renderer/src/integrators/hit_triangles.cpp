// The part of HitShader that finds the triangles of hits. Where the geometry has not packed them
// all, those that were hit are packed here. Each loop is little more than loads and stores, so that
// the cache misses of many hits overlap.
#include "integrators/hit_shader.hpp"

namespace pluck::renderer {

void HitShader::locate_packed(std::span<const Hit> hits) {
    // The rows that it takes for a prefetch to arrive.
    constexpr std::size_t lookahead = 24;
    const Geometry& geometry = world_.geometry();
    const auto [triangles, normals] = geometry.packed();
    const std::span<const std::uint32_t> rows = hit_rows_.rows();
    for (std::size_t i = 0; i < rows.size(); ++i) {
        if (i + lookahead < rows.size()) prefetch(&triangles[hits[rows[i + lookahead]].triangle]);
        const Hit& hit = hits[rows[i]];
        const auto [instance, material] = geometry.patch(hit);
        const SurfacePoint point = geometry.locate(hit, instance);
        hits_[i] = {point, hit.t, material, rows[i], false};
        const CornerNormals<Scalar>& corners = normals[geometry.normals_index(point)];
        prefetch(&corners.a.x);
        prefetch(&corners.c.z);
    }
}

void HitShader::locate_unpacked(std::span<const Hit> hits, bool prefetching) {
    const Geometry& geometry = world_.geometry();
    for (std::size_t i = 0; i < hits_.size(); ++i) {
        const std::uint32_t row = hit_rows_.rows()[i];
        hits_[i] = {geometry.locate(hits[row]), hits[row].t, 0, row, false};
        if (prefetching) geometry.prefetch_triangle(hits_[i].point);
    }
    for (ShadedHit& hit : hits_) hit.material = world_.material_at(hit.point);
}

PackedArrays HitShader::point_to_packed() {
    const Geometry& geometry = world_.geometry();
    points_.resize(hits_.size());
    for (std::size_t row = 0; row < hits_.size(); ++row) {
        const SurfacePoint point = hits_[row].point;
        points_.set(
            row, {geometry.merged_index(point), geometry.normals_index(point), hits_[row].material,
                  geometry.instance(point).mirrored ? -1.f : 1.f, 0, point.u, point.v});
    }
    return geometry.packed();
}

PackedArrays HitShader::pack_hits(bool prefetching) {
    constexpr std::size_t lookahead = 8;
    const Geometry& geometry = world_.geometry();
    points_.resize(hits_.size());
    for (std::uint32_t row = 0; row < hits_.size(); ++row) {
        if (prefetching && row + lookahead < hits_.size())
            geometry.prefetch_corners(hits_[row + lookahead].point);
        const SurfacePoint point = hits_[row].point;
        const WorldTriangle triangle = geometry.world_triangle(point);
        packed_triangles_[row] = packed_triangle(geometry.shape(point), point, triangle);
        packed_normals_[row] = corner_normals(geometry.shape(point), point);
        points_.set(row, {row, row, hits_[row].material, triangle.front, triangle.position_error,
                          point.u, point.v});
    }
    return {packed_triangles_.data(), packed_normals_.data()};
}

void HitShader::turn_normals() {
    for (const std::uint32_t row : turned_rows_.rows()) {
        HitTriangle<Scalar> triangle = triangles_[row];
        triangle.vertex_normal =
            world_.geometry().world_normal(hits_[row].point, triangle.vertex_normal);
        triangles_.set(row, triangle);
    }
}

}  // namespace pluck::renderer
