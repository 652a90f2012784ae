// The stage that turns the triangles that were hit into surfaces. See kernels.hpp.
#if defined(PLUCK_RENDERER_SURFACE_STAGE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_SURFACE_STAGE_INL
#undef PLUCK_RENDERER_SURFACE_STAGE_INL
#else
#define PLUCK_RENDERER_SURFACE_STAGE_INL
#endif

#include "geometry/triangle_inl.hpp"
#include "materials/bsdf_inl.hpp"
#include "wavefront/vertex_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

/// `smooth` as a unit vector on the side of `normal`, or `normal` if it has no direction.
HWY_INLINE Float3 shading_normal(const Float3& smooth, const Float3& normal) {
    const Float length2 = dot(smooth, smooth);
    return select((length2 > 1e-36f) & (length2 < 1e36f),
                  smooth / copysign(sqrt(length2), dot(smooth, normal)), normal);
}

/// `side` is 1 if `normal` and `shading` are on the side from which the edges turn
/// counter-clockwise, else -1. A tilt that fails, or goes below the triangle, changes nothing.
HWY_INLINE Float3 tilted(const Contact<Many>& contact, const Tilt<Many>& tilt, const Float3& normal,
                         const Float3& shading, Float side) {
    const Float3 along = contact.edge1 * tilt.along1 + contact.edge2 * tilt.along2;
    const Float3 tangent = normalize(along - shading * dot(shading, along));
    // Seen from behind, a bump is a dent.
    const Float3 turned = normalize(tangent * (tilt.normal.x * side * contact.front) +
                                    cross(shading, tangent) * (tilt.normal.y * contact.front) +
                                    shading * tilt.normal.z);
    return select(dot(turned, normal) > 0, turned, shading);
}

/// Near a silhouette, a smooth normal would mirror the ray into the surface. This turns it just
/// enough for the reflection to clear the triangle.
HWY_INLINE Float3 keep_reflection_outside(const Float3& shading, const Float3& normal,
                                          const Float3& out, Bool active) {
    const Float3 mirrored = reflect(out, shading);
    const Float shortfall = min(0.02f, dot(out, normal) * 0.5f) - dot(mirrored, normal);
    const Bool inside = active & (shortfall > 0);
    if (!any(inside)) return shading;
    const Float3 turned = normalize(out + normalize(mirrored + normal * shortfall));
    return select(inside, select(dot(turned, normal) > 0, turned, normal), shading);
}

inline void shape_surfaces(const Table<Path>& paths, const Table<Contact>& contacts,
                           const Table<Tilt>* tilts, Table<Surface>& surfaces,
                           Table<Finish>* finishes) {
    surfaces.resize(paths.size());
    for (std::size_t row = 0; row < paths.size(); row += lanes) {
        const Contact<Many> contact = load(contacts, row);
        const Bool hit = abs(contact.front) > 0;
        const Float3 out = -load(paths, row).direction;
        const Float3 position =
            contact.corner + (contact.edge1 * contact.u + contact.edge2 * contact.v);
        const Plane plane = plane_of(contact.edge1, contact.edge2);
        const Float side = copysign(1, dot(plane.normal, out));
        const Float3 normal = plane.normal * side;
        Float3 shading = shading_normal(contact.smooth, normal);
        if (tilts) shading = tilted(contact, load(*tilts, row), normal, shading, side);
        if (finishes) {
            Finish<Many> finish = load(*finishes, row);
            const Bool glossy = finish.alpha > 0;
            const Bool leaving = glossy & (side * contact.front < 0) & !(finish.thin > 0);
            finish.eta = select(leaving, 1 / finish.eta, finish.eta);
            store(*finishes, row, finish);
            shading = keep_reflection_outside(shading, normal, out, glossy);
        }
        const Surface<Many> surface{position, normal, shading, contact.diffuse,
                                    clearance(plane, position) + contact.slack};
        store(surfaces, row,
              select_rows(hit, surface, {splat(0), splat(0), splat(0), splat(0), 0}));
    }
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
