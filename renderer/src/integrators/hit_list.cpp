#include "integrators/hit_list.hpp"

#include <algorithm>
#include <cmath>

#include "integrators/stages.hpp"

namespace pluck::renderer {

HitList::HitList(const World& world)
    : world_(world),
      packed_triangles_(world.geometry().is_packed() ? 0 : wave_size),
      packed_normals_(packed_triangles_.size()),
      groups_met_(world.materials().group_count()) {}

PackedArrays HitList::packed() const {
    if (world_.geometry().is_packed()) return world_.geometry().packed();
    return {packed_triangles_.data(), packed_normals_.data()};
}

const Table<Path>& HitList::assign(Table<Path>& paths, std::span<const Hit> hits, int bounce) {
    const auto escaped = static_cast<std::uint32_t>(groups_met_.size());
    for (std::size_t row = 0; row < hits.size(); ++row) groups_.set(row, {escaped});
    std::ranges::fill(groups_met_, false);
    hit_rows_.clear();
    composite_rows_.clear();
    for (std::uint32_t row = 0; row < hits.size(); ++row)
        hit_rows_.add_if(static_cast<bool>(hits[row]), row);
    if (world_.geometry().is_packed()) {
        locate_packed(hits);
    } else {
        locate_and_pack(hits, bounce > 0 && world_.geometry().outgrows_cache());
    }
    if (!composite_rows_.rows().empty()) resolve_composites(paths, bounce);
    if (world_.features().absorption) absorb(paths);
    const Table<Path>& grouped = group(paths);
    points_.resize(hit_rows_.rows().size());
    order_hit_points(ungrouped_points_.data(), order_, points_);
    return grouped;
}

[[gnu::always_inline]] inline void HitList::set_shading_material(std::uint32_t row,
                                                                 std::uint32_t material) {
    const PreparedMaterial& prepared = world_.prepared_material(material);
    ungrouped_points_[row].material = material;
    ungrouped_points_[row].needs |= prepared.varying * need::own_bsdf;
    groups_.set(row, {prepared.group});
    groups_met_[prepared.group] = true;
}

/// `material` is the triangle's own.
[[gnu::always_inline]] inline void HitList::set_material(std::uint32_t row,
                                                         std::uint32_t material) {
    const PreparedMaterial& prepared = world_.prepared_material(material);
    const Geometry::Instance& instance = world_.geometry().instance(located_[row].point);
    ungrouped_points_[row].needs =
        prepared.emissive * need::emission | instance.colored * need::own_bsdf |
        (instance.smooth & instance.rotated_or_scaled) * need::turned_normal;
    composite_rows_.add_if(prepared.composite, row);
    set_shading_material(row, material);
}

// The loop waits for memory, so all the work that can be is done within it.
void HitList::locate_packed(std::span<const Hit> hits) {
    // The rows that it takes for a prefetch to arrive.
    constexpr std::size_t lookahead = 24;
    const Geometry& geometry = world_.geometry();
    const auto [triangles, normals] = geometry.packed();
    const std::span<const std::uint32_t> rows = hit_rows_.rows();
    for (std::size_t i = 0; i < rows.size(); ++i) {
        if (i + lookahead < rows.size()) prefetch(&triangles[hits[rows[i + lookahead]].triangle]);
        const std::uint32_t row = rows[i];
        const Hit& hit = hits[row];
        const auto [instance, material] = geometry.patch(hit);
        const SurfacePoint point = geometry.locate(hit, instance);
        const std::uint32_t corners = geometry.normals_index(point);
        prefetch(&normals[corners].a.x);
        prefetch(&normals[corners].c.z);
        located_[row] = {point, hit.t};
        ungrouped_points_[row] = {
            hit.triangle, corners, material, 0, geometry.instance(point).mirrored ? -1.f : 1.f, 0,
            point.u,      point.v};
        set_material(row, material);
    }
}

// Each loop is little more than loads and stores, so that the cache misses of many hits overlap.
void HitList::locate_and_pack(std::span<const Hit> hits, bool prefetching) {
    constexpr std::size_t lookahead = 8;
    const Geometry& geometry = world_.geometry();
    const std::span<const std::uint32_t> rows = hit_rows_.rows();
    for (const std::uint32_t row : rows) {
        located_[row] = {geometry.locate(hits[row]), hits[row].t};
        if (prefetching) geometry.prefetch_triangle(located_[row].point);
    }
    for (std::size_t i = 0; i < rows.size(); ++i) {
        if (prefetching && i + lookahead < rows.size())
            geometry.prefetch_corners(located_[rows[i + lookahead]].point);
        const std::uint32_t row = rows[i];
        const SurfacePoint point = located_[row].point;
        const WorldTriangle triangle = geometry.world_triangle(point);
        const std::uint32_t material = world_.material_at(point);
        packed_triangles_[row] = packed_triangle(geometry.shape(point), point, triangle);
        packed_normals_[row] = corner_normals(geometry.shape(point), point);
        ungrouped_points_[row] = {
            row, row, material, 0, triangle.front, triangle.position_error, point.u, point.v};
        set_material(row, material);
    }
}

void HitList::resolve_composites(const Table<Path>& paths, int bounce) {
    if (world_.features().blends) draw_blend_samples(paths, bounce, blend_samples_);
    for (const std::uint32_t row : composite_rows_.rows()) {
        const float u = static_cast<float>(blend_samples_[row].value) * 0x1p-24f;
        set_shading_material(
            row, world_.shading_material(ungrouped_points_[row].material, located_[row].point,
                                         paths[row].direction, u));
    }
}

// Beer and Lambert's law. A path that meets the inside of glass was in it, however it got there.
void HitList::absorb(Table<Path>& paths) const {
    const MaterialSet& materials = world_.materials();
    for (const std::uint32_t row : hit_rows_.rows()) {
        Path<Scalar> path = paths[row];
        const std::uint32_t material = ungrouped_points_[row].material;
        const std::uint32_t medium = materials[material].inside ? material + 1 : path.medium;
        const Vec3f depth = materials.absorption(medium) * (located_[row].t - path.t_min);
        if (depth == Vec3f{}) continue;
        path.throughput =
            path.throughput * Vec3f{std::exp(-depth.x), std::exp(-depth.y), std::exp(-depth.z)};
        paths.set(row, path);
    }
}

// So that a packet seldom runs lobes that only some of its lanes have, and none has idle lanes for
// paths that escaped.
const Table<Path>& HitList::group(Table<Path>& paths) {
    const std::size_t hits = hit_rows_.rows().size();
    order_.clear();
    if (hits == 0 || (hits == paths.size() && std::ranges::count(groups_met_, true) == 1)) {
        for (std::uint32_t row = 0; row < hits; ++row) order_.set(row, {row});
        return paths;
    }
    grouped_.clear();
    const auto escaped = static_cast<std::uint32_t>(groups_met_.size());
    for (std::uint32_t key = 0; key <= escaped; ++key) {
        if (key == escaped || groups_met_[key]) group_paths(paths, groups_, key, grouped_, order_);
    }
    return grouped_;
}

}  // namespace pluck::renderer
