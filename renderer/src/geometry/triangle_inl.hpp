// A triangle's normal, and how far from it a ray must start or end.
#if defined(PLUCK_RENDERER_TRIANGLE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_TRIANGLE_INL
#undef PLUCK_RENDERER_TRIANGLE_INL
#else
#define PLUCK_RENDERER_TRIANGLE_INL
#endif

#include "simd/lanes_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

struct Plane {
    Float3 normal;    ///< A unit vector, or zero if the triangle has no area.
    Float thickness;  ///< The error of the ray test on this triangle.
};

HWY_INLINE Plane plane_of(const Float3& edge1, const Float3& edge2) {
    // At unit size, products neither overflow nor vanish.
    const Float extent = max(max(max_component(abs(edge1)), max_component(abs(edge2))), 1e-30f);
    const Float3 normal = cross(edge1 / extent, edge2 / extent);
    const Float thinness = 1 / max(sqrt(dot(normal, normal)), 1e-18f);
    // The distance to a sliver is found less precisely, in proportion to how thin it is.
    return {normal * thinness, extent * (0x1p-21f + 0x1p-23f * min(thinness, 0x1p12f))};
}

/// How far along the normal from a point of the triangle a ray is sure to miss it: its thickness,
/// and a few units in the last place of the point.
HWY_INLINE Float ray_offset(const Plane& plane, const Float3& point) {
    return 0x1p-22f * dot(abs(plane.normal), abs(point)) + plane.thickness;
}

/// The step, within the plane, that takes a point `clearance` away from each edge that it is nearer
/// to. `point` is relative to the corner that the edges start from.
HWY_INLINE Float3 step_from_edges(const Plane& plane, const Float3& edge1, const Float3& edge2,
                                  const Float3& point, Float clearance) {
    const auto from_edge = [&](const Float3& edge, const Float3& offset) HWY_ATTR {
        const Float3 inward = cross(plane.normal, edge) / sqrt(max(dot(edge, edge), 1e-36f));
        return inward * max(clearance - dot(offset, inward), 0);
    };
    return from_edge(edge1, point) + from_edge(-edge2, point) +
           from_edge(edge2 - edge1, point - edge1);
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
