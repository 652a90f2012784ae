// The shading normal: interpolated, perturbed by normal and bump maps, and kept valid.
#if defined(PLUCK_RENDERER_SHADING_NORMAL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_SHADING_NORMAL_INL
#undef PLUCK_RENDERER_SHADING_NORMAL_INL
#else
#define PLUCK_RENDERER_SHADING_NORMAL_INL
#endif

#include "materials/lobes/lobe_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

/// `vertex_normal` as a unit vector on the side of `normal`, or `normal` if it has no direction.
HWY_INLINE Float3 shading_normal(const Float3& vertex_normal, const Float3& normal) {
    const Float length2 = dot(vertex_normal, vertex_normal);
    return select((length2 > 1e-36f) & (length2 < 1e36f),
                  vertex_normal / copysign(sqrt(length2), dot(vertex_normal, normal)), normal);
}

/// `facing` is 1 if `normal` and `shading` are on the front, else -1. A perturbation that fails or
/// points below the triangle is ignored.
HWY_INLINE Float3 perturb_normal(const NormalPerturbation<Packet>& perturbation,
                                 const Float3& normal, const Float3& shading, Float facing) {
    const Float3 tangent =
        normalize(perturbation.tangent - shading * dot(shading, perturbation.tangent));
    // Seen from behind, a bump is a dent.
    const Float3 perturbed = normalize(tangent * (perturbation.normal.x * facing) +
                                       cross(shading, tangent) * perturbation.normal.y +
                                       shading * perturbation.normal.z);
    return select(dot(perturbed, normal) > 0, perturbed, shading);
}

/// Near a silhouette, a smooth normal would mirror the ray into the surface. This turns it just
/// enough for the reflection to clear the triangle.
HWY_INLINE Float3 keep_reflection_outside(const Float3& shading, const Float3& normal,
                                          const Float3& wo, Bool active) {
    const Float3 reflected = reflect(wo, shading);
    const Float shortfall = min(0.02f, dot(wo, normal) * 0.5f) - dot(reflected, normal);
    const Bool inside = active & (shortfall > 0);
    if (!any(inside)) return shading;
    const Float3 perturbed = normalize(wo + normalize(reflected + normal * shortfall));
    return select(inside, select(dot(perturbed, normal) > 0, perturbed, normal), shading);
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
