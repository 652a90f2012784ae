// Choosing a light for a point, and a direction towards it.
#if defined(PLUCK_RENDERER_LIGHTS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_LIGHTS_INL
#undef PLUCK_RENDERER_LIGHTS_INL
#else
#define PLUCK_RENDERER_LIGHTS_INL
#endif

#include "geometry/triangle_inl.hpp"
#include "lights/environment_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

/// The cosine of the amount by which one angle exceeds another, if it does.
HWY_INLINE Float cos_excess(Float cosine, Float cos_other) {
    const Float sines = sqrt((1 - square(cosine)) * (1 - square(cos_other)));
    return select(cosine > cos_other, 1, cosine * cos_other + sines);
}

/// A guess at the irradiance from a cluster that is zero only if the truth is. A zero normal
/// stands for a surface that takes light from both sides.
HWY_NOINLINE inline Float importance(const Cluster<Many>& cluster, const Float3& point,
                                     const Float3& normal) {
    const Float3 offset = point - cluster.center;
    const Float distance2 = max(dot(offset, offset), 1e-30f), radius2 = square(cluster.radius);
    const Float inverse = 1 / sqrt(distance2);
    const Float cos_seen = select(distance2 > radius2, sqrt(1 - radius2 * square(inverse)), -1);
    const Float leaving =
        cos_excess(cos_excess(dot(cluster.axis, offset) * inverse, cluster.cos_spread), cos_seen);
    const Float arriving =
        select(dot(normal, normal) > 0, cos_excess(-dot(normal, offset) * inverse, cos_seen), 1);
    const Float irradiance = cluster.intensity * leaving * arriving / max(distance2, radius2);
    return select((leaving > cluster.cos_reach) & (arriving > 0), min(irradiance, 1e30f), 0);
}

/// How often a sample goes to the suns and the sky rather than the tree. Shadows make the
/// estimates wrong, so neither side is ever starved.
HWY_NOINLINE inline Float distant_chance(const Lights& lights, const Float3& point,
                                         const Float3& normal) {
    if (lights.tree.emitters.empty()) return 1;
    if (lights.distant_irradiance == 0) return 0;
    const Float near = importance(gather<Cluster>(&lights.tree.root, 0u), point, normal);
    const Float share = lights.distant_irradiance / (lights.distant_irradiance + near);
    return select(near > 0, clamp(share, 0.05f, 0.9f), 1);
}

/// A walk from the root of the light tree to an emitter.
struct Descent {
    Float begin, end;  ///< The emitters still in question.
    Float fork;
    Float chance;  ///< Of having come this way.
};

/// Walks at random if given `u`, which is left uniform, and otherwise to `goal`.
HWY_NOINLINE inline Descent descend(const LightTree& tree, const Float3& point,
                                    const Float3& normal, Bool active, Float* u, Float goal) {
    Descent at{0, select(active, static_cast<float>(tree.emitters.size()), 1), 0, 1};
    for (Bool going = at.end > 1; any(going); going = at.end > at.begin + 1) {
        const Fork<Many> fork =
            gather<Fork>(tree.forks.data(), to_index(select(going, at.fork, 0)));
        const Float left = importance(fork.left, point, normal);
        const Float total = left + importance(fork.right, point, normal);
        // A lane that has arrived goes left for certain, which changes nothing.
        const Float odds = select(going, select(total > 0, left / total, 0.5f), 1);
        const Float middle = select(going, fork.middle, at.end);
        const Bool goes_left = u ? choose_first(*u, odds) : (goal < middle) | !going;
        at = {select(goes_left, at.begin, middle), select(goes_left, middle, at.end),
              at.fork + select(goes_left, 1, middle - at.begin),
              at.chance * select(goes_left, odds, 1 - odds)};
    }
    return at;
}

/// The sample's value and density leave out the chance of choosing the emitter.
HWY_INLINE LightSample<Many> sample_emitter(const LightTree& tree, UInt index, const Float3& point,
                                            const Float2& u) {
    const Emitter<Many> emitter = gather<Emitter>(tree.emitters.data(), index);
    const Float2 weights = to_triangle(u);
    const Float3 place = emitter.corner + (emitter.edge1 * weights.x + emitter.edge2 * weights.y);
    const Float3 offset = place - point;
    const Float distance2 = dot(offset, offset), distance = sqrt(distance2);
    const Float3 direction = offset / distance;
    const Float cosine = -dot(emitter.axis, direction);

    const Bool lamp = !(emitter.area > 0);
    const Float cone = square(clamp(cosine * emitter.cone_scale + emitter.cone_offset, 0, 1));
    const Float size = select(lamp, cone, emitter.area * cosine) / distance2;
    // The shadow ray's own rounding grows with its length.
    const Float margin = clearance(plane_of(emitter.edge1, emitter.edge2), place) + emitter.slack +
                         distance * 0x1p-20f;
    return {.direction = direction,
            .value = select(size > 0, emitter.color * size, splat(0)),
            .pdf = select(lamp, 0, 1 / size),
            .target = place + select(lamp, -direction, emitter.axis) * margin,
            .emitter = index,
            .u = weights.x,
            .v = weights.y};
}

/// Of a direction within the disc of a sun, at this cosine from its centre. A sun's radiance is its
/// irradiance times this.
HWY_INLINE Float disc_pdf(Float spread, Float cosine) {
    return 1 / (pi * square(spread * cosine) * cosine);
}

HWY_INLINE LightSample<Many> sample_distant(const Lights& lights, const Sky& sky, Float2 u,
                                            Bool active) {
    Float3 center = splat(0), value = splat(0);
    Float spread = 0, unchosen = 1, wide_chance = 0;
    Bool open = active;
    for (const Sun& sun : lights.suns) {
        const Bool chosen = open & choose_first(u.x, select(open, sun.chance, 1));
        center = select(chosen, splat(sun.direction), center);
        spread = select(chosen, sun.spread, spread);
        value = select(chosen, splat(sun.irradiance) / (unchosen * sun.chance), value);
        if (sun.wide()) wide_chance = select(chosen, unchosen * sun.chance, wide_chance);
        unchosen = unchosen * (1 - sun.chance);
        open = open & !chosen;
    }
    Float3 direction = center;
    Float pdf = 0;
    if (!lights.suns.empty()) {
        const Float2 disc = to_disc(u);
        direction =
            normalize(to_world(frame_around(center), {disc.x * spread, disc.y * spread, 1}));
        pdf = select(wide_chance > 0, wide_chance * disc_pdf(spread, dot(direction, center)), 0);
    }
    if (lights.sky_map.levels > 0 && any(open)) {
        const SkySample sample = sample_direction(lights.sky_map, u);
        pdf = select(open, sample.pdf * lights.sky_chance, pdf);
        direction = select(open, sample.direction, direction);
        value = select(open & (pdf > 0), sky_radiance(sky, direction, open) / pdf, value);
    }
    return {direction, value, pdf, splat(0), no_emitter, 0, 0};
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
