// The stage that turns hits into surface interactions. See stages.hpp.
#if defined(PLUCK_RENDERER_SURFACE_STAGE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_SURFACE_STAGE_INL
#undef PLUCK_RENDERER_SURFACE_STAGE_INL
#else
#define PLUCK_RENDERER_SURFACE_STAGE_INL
#endif

#include "geometry/triangle_inl.hpp"
#include "materials/shading_normal_inl.hpp"
#include "simd/rows_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

inline void compute_interactions(const Table<Path>& paths, const Table<HitTriangle>& triangles,
                                 const Table<NormalPerturbation>* perturbations,
                                 Table<SurfaceInteraction>& surfaces,
                                 Table<GgxParams>* ggx_params) {
    surfaces.resize(paths.size());
    for (std::size_t row = 0; row < paths.size(); row += lanes) {
        const HitTriangle<Packet> triangle = load(triangles, row);
        const Bool hit = abs(triangle.front) > 0;
        const Float3 wo = -load(paths, row).direction;
        const Float3 position =
            triangle.corner + (triangle.edge1 * triangle.u + triangle.edge2 * triangle.v);
        const Plane plane = plane_of(triangle.edge1, triangle.edge2);
        const Float side = copysign(1, dot(plane.normal, wo));
        const Float3 normal = plane.normal * side;
        Float3 shading = shading_normal(triangle.vertex_normal, normal);
        if (perturbations)
            shading = perturb_normal(triangle, load(*perturbations, row), normal, shading, side);
        if (ggx_params) {
            GgxParams<Packet> ggx = load(*ggx_params, row);
            const Bool glossy = ggx.alpha > 0;
            const Bool leaving = glossy & (side * triangle.front < 0) & !(ggx.thin > 0);
            ggx.eta = select(leaving, 1 / ggx.eta, ggx.eta);
            store(*ggx_params, row, ggx);
            shading = keep_reflection_outside(shading, normal, wo, glossy);
        }
        const SurfaceInteraction<Packet> surface{
            position, normal, shading, triangle.diffuse,
            ray_offset(plane, position) + triangle.position_error};
        store(surfaces, row,
              select_rows(hit, surface, {splat(0), splat(0), splat(0), splat(0), 0}));
    }
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
