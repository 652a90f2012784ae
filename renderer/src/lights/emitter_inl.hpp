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

HWY_INLINE Float angle_of(Float cosine) {
    return atan2(sqrt(1 - square(cosine)), cosine);
}

/// What its cone and its range leave of a punctual light.
HWY_INLINE Float punctual_falloff(const Emitter<Packet>& emitter, Float cosine, Float distance) {
    const Float ramp = clamp(cosine * emitter.cone_scale + emitter.cone_offset, 0, 1);
    Float cone = square(ramp);
    if (const Bool linear = (emitter.linear_falloff > 0) & (ramp > 0) & (ramp < 1); any(linear)) {
        const Float outer = angle_of(-emitter.cone_offset / emitter.cone_scale);
        const Float inner = angle_of((1 - emitter.cone_offset) / emitter.cone_scale);
        cone = select(linear, clamp((outer - angle_of(cosine)) / max(outer - inner, 1e-6f), 0, 1),
                      cone);
    }
    return cone * max(1 - square(square(distance * emitter.inverse_range)), 0);
}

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
    const Float falloff = any(punctual) ? punctual_falloff(emitter, cosine, distance) : 0;
    const Float size = select(punctual, falloff, emitter.area * cosine) / distance2;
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
