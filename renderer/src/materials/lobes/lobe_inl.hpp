// What all lobes share. Each has an `evaluate`, which gives both its value and its density (pdf)
// for a direction, and a `sample`, which draws one; the broad lobes share the Lambertian's. As in
// pbrt, `wo` points to where the path came from, `wi` to where it goes next, and `wm` is a
// microfacet's normal.
#if defined(PLUCK_RENDERER_LOBE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_LOBE_INL
#undef PLUCK_RENDERER_LOBE_INL
#else
#define PLUCK_RENDERER_LOBE_INL
#endif

#include "materials/bsdf_params.hpp"
#include "sampling/warp_inl.hpp"
#include "simd/rows_inl.hpp"
#include "wavefront/work_items.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

/// The BSDFs of a packet of hits. What a lobe makes of a lane that lacks it is meaningless.
struct BsdfPacket {
    const BsdfTables& tables;
    std::size_t row;
    UInt lobes;
    Float3 normal;  ///< The shading normal.
    Float3 wo;
};

/// A direction that a lobe has drawn.
struct LobeSample {
    Float3 wi;
    Bool valid, transmitted;
    /// Whether it is that of a perfect mirror or refraction, which `evaluate` leaves out.
    Bool delta;
    Float3 delta_weight;  ///< Then its value over its probability.
};

HWY_INLINE Bool every_lane() {
    return Float(0.f) < 1;
}

HWY_INLINE Float3 reflect(const Float3& wo, const Float3& normal) {
    return normal * (2 * dot(wo, normal)) - wo;
}

/// Never quite 0, as it is divided by.
HWY_INLINE Float view_cosine(const Float3& normal, const Float3& wo) {
    return clamp(dot(normal, wo), 1e-6f, 1);
}

/// `wo` in a frame around a shading normal, from which it may have slipped just below the horizon.
HWY_INLINE Float3 local_view(const Frame& frame, const Float3& wo) {
    return {dot(frame.x, wo), dot(frame.y, wo), view_cosine(frame.z, wo)};
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
