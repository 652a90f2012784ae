// How surfaces scatter light: a Lambertian base under one GGX interface, which is part coat, part
// metal and part glass. `out` points to where the path came from, and `in` to where it goes next.
#if defined(PLUCK_RENDERER_BSDF_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_BSDF_INL
#undef PLUCK_RENDERER_BSDF_INL
#else
#define PLUCK_RENDERER_BSDF_INL
#endif

#include "sampling/warp_inl.hpp"
#include "wavefront/work_items.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

struct Scattering {
    Float3 in;
    Float3 weight;  ///< The BSDF times the cosine, over the density; zero if the sample failed.
    Float pdf;      ///< 0 for a perfect mirror or refraction.
};

HWY_INLINE Float schlick_rise(Float cosine) {
    return square(square(1 - cosine)) * (1 - cosine);
}

/// The cosine beyond a boundary; 0 under total internal reflection.
HWY_INLINE Float refracted_cosine(Float cosine, Float eta) {
    return sqrt(1 - (1 - square(cosine)) / square(eta));
}

/// The share of unpolarised light that a dielectric reflects.
HWY_INLINE Float fresnel(Float cosine, Float eta) {
    const Float beyond = refracted_cosine(cosine, eta);
    return 0.5f * (square((cosine - eta * beyond) / (cosine + eta * beyond)) +
                   square((eta * cosine - beyond) / (eta * cosine + beyond)));
}

/// What one microfacet does with light.
struct Facet {
    Float3 reflected, transmitted;
    Float reflect_chance;
};

HWY_NOINLINE inline Facet facet_at(const Finish<Many>& finish, Float cosine) {
    cosine = clamp(cosine, 1e-6f, 1);
    Float mirrored = fresnel(cosine, max(finish.eta, 1e-3f));
    // Light bounces between the two faces of a sheet.
    mirrored = select(finish.thin > 0, 2 * mirrored / (1 + mirrored), mirrored);
    const Float3 reflected = finish.head_on +
                             (splat(finish.grazing) - finish.head_on) * schlick_rise(cosine) +
                             splat(finish.glass * mirrored);
    const Float3 transmitted = finish.tint * (finish.glass * (1 - mirrored));
    const Float through = max_component(transmitted);
    return {reflected, transmitted, 1 - through / max(through + max_component(reflected), 1e-30f)};
}

HWY_INLINE Float3 reflect(const Float3& out, const Float3& normal) {
    return normal * (2 * dot(out, normal)) - out;
}

/// Refracts at a microfacet. A sheet passes the mirror image of the reflection.
HWY_INLINE Float3 transmit(const Finish<Many>& finish, const Float3& out, const Float3& micro,
                           const Float3& normal) {
    const Float cosine = dot(out, micro);
    const Float3 bent =
        micro * (cosine / finish.eta - refracted_cosine(cosine, finish.eta)) - out / finish.eta;
    return select(finish.thin > 0, -reflect(reflect(out, micro), normal), bent);
}

/// Radiance is concentrated on entering a denser medium.
HWY_INLINE Float radiance_scale(const Finish<Many>& finish) {
    return select(finish.thin > 0, 1, 1 / square(finish.eta));
}

/// Whether a direction leaves on the ray's own side by both normals; no light may leak between.
HWY_INLINE Bool above(const Surface<Many>& surface, const Float3& in) {
    return (dot(surface.shading, in) > 0) & (dot(surface.normal, in) > 0);
}

HWY_INLINE Response<Many> evaluate_matte(const Surface<Many>& surface, const Float3& in) {
    const Float pdf = select(above(surface, in), dot(surface.shading, in) * (1 / pi), 0);
    return {surface.diffuse * pdf, pdf};
}

/// The base sees what the coat lets in and out again, scaled so that white loses no energy.
HWY_INLINE Float through_coat(Float coat, Float cos_out, Float cos_in) {
    const Float rise = min(50 * coat, 1) - coat;
    const Float mean = max(1 - coat - rise * (1.f / 21), 1e-6f);
    return (1 - coat - rise * schlick_rise(cos_out)) * (1 - coat - rise * schlick_rise(cos_in)) /
           mean;
}

/// How often to sample the base rather than the interface.
HWY_INLINE Float base_chance(const Surface<Many>& surface, const Finish<Many>& finish,
                             Float cos_out) {
    const Float base = max_component(surface.diffuse) * (1 - finish.coat);
    const Float head_on = max_component(finish.head_on);
    const Float gloss = head_on + (finish.grazing - head_on) * schlick_rise(cos_out) + finish.glass;
    return select(base > 0, clamp(base / (base + gloss), 0.1f, 0.9f), 0);
}

/// A rough interface, after Walter and others (2007), with height-correlated masking.
HWY_INLINE Response<Many> evaluate_rough(const Surface<Many>& surface, const Finish<Many>& finish,
                                         const Float3& out, const Float3& in, Float cos_out) {
    const Float3& normal = surface.shading;
    const Bool passes = above(surface, -in), bends = passes & !(finish.thin > 0);
    const Float3 folded = select(passes, -reflect(in, normal), in);
    Float3 micro = normalize(out + select(bends, in * finish.eta, folded));
    micro = micro * copysign(1, dot(micro, normal));
    const Float out_micro = dot(out, micro), in_micro = dot(in, micro);

    // The sine comes from a cross product, which keeps its precision in a narrow lobe.
    const Float alpha2 = square(finish.alpha), cos_in = abs(dot(in, normal));
    const Float3 tilt = cross(micro, normal);
    const Float ggx = alpha2 / (pi * square(dot(tilt, tilt) + alpha2 * square(dot(micro, normal))));
    const Float root_out = sqrt(alpha2 + (1 - alpha2) * square(cos_out));
    const Float root_in = sqrt(alpha2 + (1 - alpha2) * square(cos_in));
    const Float visible = 2 * ggx * out_micro / (cos_out + root_out);
    const Float unshadowed =
        cos_in * (cos_out + root_out) / (cos_in * root_out + cos_out * root_in);
    const Float density =
        visible *
        select(bends, -in_micro / square(in_micro + out_micro / finish.eta), 0.25f / out_micro);

    const Facet facet = facet_at(finish, out_micro);
    const Bool valid = (finish.alpha > smooth_alpha) & (out_micro > 0) &
                       (passes | above(surface, in)) & ((in_micro < 0) | !bends);
    const Float3 color =
        select(passes, facet.transmitted * radiance_scale(finish), facet.reflected);
    const Float chance = select(passes, 1 - facet.reflect_chance, facet.reflect_chance);
    return {select(valid, color * (density * unshadowed), splat(0)),
            select(valid, density * chance, 0)};
}

/// Everything but perfect mirrors and refraction, for a surface with a finish.
HWY_NOINLINE inline Response<Many> evaluate_glossy(const Surface<Many>& surface,
                                                   const Finish<Many>& finish, const Float3& out,
                                                   const Float3& in) {
    const Float cos_out = max(dot(surface.shading, out), 1e-6f);
    const Response<Many> base = evaluate_matte(surface, in);
    const Response<Many> rough = evaluate_rough(surface, finish, out, in, cos_out);
    const Float chance = base_chance(surface, finish, cos_out);
    return {base.value * through_coat(finish.coat, cos_out, base.pdf * pi) + rough.value,
            base.pdf * chance + rough.pdf * (1 - chance)};
}

/// A microfacet that `out` sees, in the local frame: Dupuy and Benyoub, "Sampling Visible GGX
/// Normals with Spherical Caps" (2023). The disc is wrapped around the cap, keeping its areas.
HWY_INLINE Float3 sample_visible_normal(const Float3& out, Float alpha, const Float2& disc) {
    const Float3 view = normalize({out.x * alpha, out.y * alpha, out.z});
    const Float z = 1 - (square(disc.x) + square(disc.y)) * (1 + view.z);
    const Float spread = sqrt((1 + z) * (1 + view.z));
    return normalize({(disc.x * spread + view.x) * alpha, (disc.y * spread + view.y) * alpha,
                      max(z + view.z, 1e-7f)});
}

HWY_INLINE Scattering sample_matte(const Surface<Many>& surface, const Frame& frame,
                                   const Float2& disc) {
    const Float3 local = to_cosine_lobe(disc), in = to_world(frame, local);
    const Bool valid = (local.z > 0) & (dot(surface.normal, in) > 0);
    return {in, select(valid, surface.diffuse, splat(0)), local.z * (1 / pi)};
}

/// `matte` is the direction that the base would choose, and `u` picks the lobe.
HWY_NOINLINE inline Scattering sample_glossy(const Surface<Many>& surface,
                                             const Finish<Many>& finish, const Frame& frame,
                                             const Float3& out, const Float3& matte,
                                             const Float2& disc, Float u) {
    const Float3& normal = surface.shading;
    const Bool rough = finish.alpha > smooth_alpha;
    const Float3 micro = select(
        rough, to_world(frame, sample_visible_normal(to_local(frame, out), finish.alpha, disc)),
        normal);
    const Facet facet = facet_at(finish, dot(out, micro));

    const Float chance = base_chance(surface, finish, max(dot(normal, out), 1e-6f));
    const Bool base = choose_first(u, chance), reflects = u < facet.reflect_chance;
    const Float3 in = select(
        base, matte,
        normalize(select(reflects, reflect(out, micro), transmit(finish, out, micro, normal))));
    const Bool valid = above(surface, select(base | reflects, in, -in));

    const Response<Many> spread = evaluate_glossy(surface, finish, out, in);
    const Bool sharp = !(base | rough);
    const Float3 value =
        select(sharp, select(reflects, facet.reflected, facet.transmitted * radiance_scale(finish)),
               spread.value);
    const Float odds = select(
        sharp, (1 - chance) * select(reflects, facet.reflect_chance, 1 - facet.reflect_chance),
        spread.pdf);
    return {in, select(valid & (odds > 0), value / odds, splat(0)), select(sharp, 0, spread.pdf)};
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
