// The stages that turn hits into surface interactions. See stages.hpp.
#if defined(PLUCK_RENDERER_SURFACE_STAGE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_SURFACE_STAGE_INL
#undef PLUCK_RENDERER_SURFACE_STAGE_INL
#else
#define PLUCK_RENDERER_SURFACE_STAGE_INL
#endif

#include "geometry/triangle_inl.hpp"
#include "materials/shading_normal_inl.hpp"
#include "sampling/sobol_inl.hpp"
#include "simd/rows_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

inline void draw_blend_samples(const Table<Path>& paths, int bounce, Table<PathKey>& samples) {
    for (std::size_t row = 0; row < paths.size(); row += lanes) {
        const Path<Packet> path = load(paths, row);
        // Only the camera has a lens, so that pair is free at every later bounce.
        const Float u = sample_2d(path.key, path.sample, bounce + 1, SampleDimension::lens).x;
        store(samples, row, {to_index(u * 0x1p24f)});
    }
}

inline void group_paths(const Table<Path>& paths, const Table<PathKey>& keys, std::uint32_t key,
                        Table<Path>& grouped, Table<PathKey>& order) {
    const bool first_group = grouped.empty();
    for (std::size_t row = 0; row < paths.size(); row += lanes) {
        const Bool chosen = within(paths, row) & same(load(keys, row).value, key);
        if (!any(chosen)) continue;
        // Only the first group finds the paths out of the cache.
        if (first_group) prefetch_rows_after(paths, row);
        append_rows(grouped, paths, row, chosen);
        append<PathKey>(order, {row_numbers(row)}, chosen);
    }
}

inline void order_hit_points(const HitPoint<Scalar>* ungrouped, const Table<PathKey>& order,
                             Table<HitPoint>& points) {
    for (std::size_t row = 0; row < points.size(); row += lanes)
        store(points, row, gather<HitPoint>(ungrouped, load(order, row).value));
}

HWY_INLINE Float3 position_on(const HitTriangle<Packet>& triangle) {
    return triangle.corner + (triangle.edge1 * triangle.u + triangle.edge2 * triangle.v);
}

/// Where two walls meet, a point on one can round to behind the other, and let light in from there.
HWY_INLINE Float3 position_clear_of_edges(const HitTriangle<Packet>& triangle, const Plane& plane) {
    const Float3 offset = triangle.edge1 * triangle.u + triangle.edge2 * triangle.v;
    const Float3 position = triangle.corner + offset;
    const Float error =
        0x1p-22f * max_component(abs(position)) + plane.thickness + triangle.position_error;
    return position + step_from_edges(plane, triangle.edge1, triangle.edge2, offset, 2 * error);
}

/// Akenine-Moeller and others, "Texture Level of Detail Strategies for Real-Time Ray Tracing"
/// (2019).
inline void compute_footprints(const Table<Path>& paths, const Table<HitTriangle>& triangles,
                               const Table<UvTriangle>& uvs, Table<Footprint>& footprints) {
    for (std::size_t row = 0; row < triangles.size(); row += lanes) {
        const Path<Packet> path = load(paths, row);
        const HitTriangle<Packet> triangle = load(triangles, row);
        const UvTriangle<Packet> uv = load(uvs, row);
        const Float distance = dot(position_on(triangle) - path.origin, path.direction);
        // A sample reads one mip level. Shrinking its cone by up to a half, by the van der Corput
        // sequence, has a pixel's samples blend the two nearest.
        const Float shrink = 0.5f + 0.5f * to_unit(path.sample + path.key);
        const Float3 across = cross(triangle.edge1, triangle.edge2);
        const Float area2 = dot(across, across);
        const Float scale =
            select(area2 > 1e-36f,
                   square((path.cone_width + path.cone_spread * distance) * shrink) / area2, 0);
        // Each is as long as the coordinate's gradient times that of `across`.
        const Float3 u = triangle.edge1 * uv.u2 - triangle.edge2 * uv.u1;
        const Float3 v = triangle.edge1 * uv.v2 - triangle.edge2 * uv.v1;
        store(
            footprints, row,
            {uv.u + uv.u1 * triangle.u + uv.u2 * triangle.v,
             uv.v + uv.v1 * triangle.u + uv.v2 * triangle.v, dot(u, u) * scale, dot(v, v) * scale});
    }
}

inline void compute_interactions(const Table<Path>& paths, const Table<HitTriangle>& triangles,
                                 const Table<HitMaterial>& materials,
                                 const Table<NormalPerturbation>* perturbations,
                                 Table<SurfaceInteraction>& surfaces) {
    const SurfaceInteraction<Packet> escaped{splat(0), splat(0), splat(0), splat(0), 0, 0u};
    surfaces.resize(paths.size());
    std::size_t row = 0;
    for (; row < triangles.size(); row += lanes) {
        const HitTriangle<Packet> triangle = load(triangles, row);
        const HitMaterial<Packet> material = load(materials, row);
        const Float3 wo = -load(paths, row).direction;
        const Plane plane = plane_of(triangle.edge1, triangle.edge2);
        const Float3 position = position_clear_of_edges(triangle, plane);
        const Float side = copysign(1, dot(plane.normal, wo));
        const Float3 normal = plane.normal * side;
        const Float3 smooth = shading_normal(triangle.vertex_normal, normal);
        const Bool shadowing = has(material.lobes, lobe::bump_shadowing);
        Float3 shading = smooth;
        if (perturbations) {
            shading =
                perturb_normal(load(*perturbations, row), normal, smooth, side * triangle.front);
            // Where bumps shade each other, a slope that faces away is hidden by one that does not.
            shading = select(shadowing & (dot(shading, wo) < 0), reflect(shading, smooth), shading);
        }
        if (const Bool glossy = has(material.lobes, lobe::specular) & !shadowing; any(glossy))
            shading = keep_reflection_outside(shading, normal, wo, glossy);
        const SurfaceInteraction<Packet> surface{
            position,
            normal,
            shading,
            material.diffuse,
            ray_offset(plane, position) + triangle.position_error,
            material.lobes};
        store(surfaces, row, select_rows(within(triangles, row), surface, escaped));
    }
    for (; row < paths.size(); row += lanes) store(surfaces, row, escaped);
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
