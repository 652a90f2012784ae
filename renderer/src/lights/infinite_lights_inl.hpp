// Samples the infinite lights: the suns and the environment.
#if defined(PLUCK_RENDERER_INFINITE_LIGHTS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_INFINITE_LIGHTS_INL
#undef PLUCK_RENDERER_INFINITE_LIGHTS_INL
#else
#define PLUCK_RENDERER_INFINITE_LIGHTS_INL
#endif

#include "lights/environment_inl.hpp"
#include "lights/light_set.hpp"
#include "lights/light_tree_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

/// How often a sample goes to the suns and the sky rather than the tree. Shadows make the
/// estimates wrong, so neither side is ever starved.
HWY_NOINLINE inline Float infinite_probability(const LightSet& lights, const Float3& point,
                                               const Float3& normal) {
    if (lights.tree.emitters.empty()) return 1;
    if (lights.infinite_irradiance == 0) return 0;
    const Float tree_irradiance =
        importance(gather<LightBounds>(&lights.tree.root, 0u), point, normal);
    const Float share = lights.infinite_irradiance / (lights.infinite_irradiance + tree_irradiance);
    return select(tree_irradiance > 0, clamp(share, 0.05f, 0.9f), 1);
}

/// Of a direction within the disc of a sun, at this cosine from its centre. A sun's radiance is its
/// irradiance times this.
HWY_INLINE Float disc_pdf(Float spread, Float cosine) {
    return 1 / (pi * square(spread * cosine) * cosine);
}

HWY_INLINE LightSample<Packet> sample_infinite_lights(const LightSet& lights,
                                                      const EnvironmentLight& sky, Float2 u,
                                                      Float sky_probability, Bool active) {
    Float3 center = splat(0), value = splat(0);
    Float spread = 0, unchosen = 1 - sky_probability, disc_probability = 0;
    const Bool in_sky = active & !choose_first(u.x, unchosen);
    Bool undecided = active & !in_sky;
    for (const Sun& sun : lights.suns) {
        const Bool chosen = undecided & choose_first(u.x, select(undecided, sun.probability, 1));
        center = select(chosen, splat(sun.direction), center);
        spread = select(chosen, sun.spread, spread);
        value = select(chosen, splat(sun.irradiance) / (unchosen * sun.probability), value);
        if (sun.has_disc())
            disc_probability = select(chosen, unchosen * sun.probability, disc_probability);
        unchosen = unchosen * (1 - sun.probability);
        undecided = undecided & !chosen;
    }
    Float3 direction = center;
    Float pdf = 0;
    if (!lights.suns.empty()) {
        const Float2 disc = square_to_disc(u);
        direction =
            normalize(to_world(frame_around(center), {disc.x * spread, disc.y * spread, 1}));
        pdf = select(disc_probability > 0,
                     disc_probability * disc_pdf(spread, dot(direction, center)), 0);
    }
    if (lights.sky_distribution.levels > 0 && any(in_sky)) {
        const DirectionSample sample = sample_direction(lights.sky_distribution, u);
        pdf = select(in_sky, sample.pdf * sky_probability, pdf);
        direction = select(in_sky, sample.direction, direction);
        value =
            select(in_sky & (pdf > 0), environment_radiance(sky, direction, in_sky) / pdf, value);
    }
    return {direction, value, pdf, splat(0), no_emitter, 0, 0};
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
