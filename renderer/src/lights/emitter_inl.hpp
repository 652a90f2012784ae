// Samples a point on an area light or a punctual light.
#if defined(PLUCK_RENDERER_EMITTER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_EMITTER_INL
#undef PLUCK_RENDERER_EMITTER_INL
#else
#define PLUCK_RENDERER_EMITTER_INL
#endif

#include "geometry/triangle_inl.hpp"
#include "lights/light_tree.hpp"
#include "sampling/warp_inl.hpp"
#include "simd/rows_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

/// The sample's value and density leave out the probability of choosing the emitter.
HWY_INLINE LightSample<Packet> sample_emitter(const LightTree& tree, UInt index,
                                              const Float3& point, const Float2& u) {
    const Emitter<Packet> emitter = gather<Emitter>(tree.emitters.data(), index);
    const Float2 weights = square_to_triangle(u);
    const Float3 light_point =
        emitter.corner + (emitter.edge1 * weights.x + emitter.edge2 * weights.y);
    const Float3 offset = light_point - point;
    const Float distance2 = dot(offset, offset), distance = sqrt(distance2);
    const Float3 direction = offset / distance;
    const Float cosine = -dot(emitter.axis, direction);

    const Bool punctual = !(emitter.area > 0);
    const Float cone = square(clamp(cosine * emitter.cone_scale + emitter.cone_offset, 0, 1));
    const Float size = select(punctual, cone, emitter.area * cosine) / distance2;
    // The shadow ray's own rounding grows with its length.
    const Float margin = ray_offset(plane_of(emitter.edge1, emitter.edge2), light_point) +
                         emitter.position_error + distance * 0x1p-20f;
    return {.direction = direction,
            .value = select(size > 0, emitter.color * size, splat(0)),
            .pdf = select(punctual, 0, 1 / size),
            .target = light_point + select(punctual, -direction, emitter.axis) * margin,
            .emitter = index,
            .u = weights.x,
            .v = weights.y};
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
