// The stages that spawn the next ray of a path. See stages.hpp.
#if defined(PLUCK_RENDERER_PATH_STAGES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_PATH_STAGES_INL
#undef PLUCK_RENDERER_PATH_STAGES_INL
#else
#define PLUCK_RENDERER_PATH_STAGES_INL
#endif

#include "integrators/stages.hpp"
#include "materials/bsdf_inl.hpp"
#include "sampling/sobol_inl.hpp"
#include "wavefront/vertex_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

inline void scatter(const Vertices& vertices, bool roulette, Table<Path>& next) {
    for (std::size_t row = 0; row < vertices.paths.size(); row += lanes) {
        const Bool hit = hit_lanes(vertices, row);
        if (!any(hit)) continue;
        const Path<Packet> path = load(vertices.paths, row);
        const SurfaceInteraction<Packet> surface = load(vertices.surfaces, row);
        const Bool glossy = hit & glossy_lanes(vertices, row);
        const Float2 disc = square_to_disc(
            sample_2d(path.key, path.sample, vertices.bounce, SampleDimension::direction));
        const Float2 u = roulette || any(glossy) ? sample_2d(path.key, path.sample, vertices.bounce,
                                                             SampleDimension::lobe)
                                                 : Float2{0, 0};

        const Frame frame = frame_around(surface.shading);
        BsdfSample sampled = sample_lambertian(surface, frame, disc);
        if (any(glossy)) {
            const BsdfSample other = sample_layered(surface, load(*vertices.ggx_params, row), frame,
                                                    -path.direction, sampled.wi, disc, u.y);
            sampled = {select(glossy, other.wi, sampled.wi),
                       select(glossy, other.weight, sampled.weight),
                       select(glossy, other.pdf, sampled.pdf)};
        }
        const Float3 throughput = path.throughput * sampled.weight;
        const Float brightest = max_component(throughput);
        // Within glass a path is only dim until it leaves, so it is spared there.
        const Float survival =
            roulette ? select(glass_lanes(vertices, row), 1, min(sqrt(brightest), 0.95f)) : 1;
        append<Path>(
            next,
            {offset_ray_origin(surface, sampled.wi), sampled.wi, throughput / survival,
             receiving_normal(vertices, row), sampled.pdf, path.slot, path.key, path.sample},
            hit & (brightest > 0) & (u.x < survival));
    }
}

inline void spawn_specular_rays(const Vertices& vertices, Branch branch, Table<Path>& next) {
    // A branch this dim cannot change an 8-bit pixel.
    constexpr float least_throughput = 1.f / 1024;
    for (std::size_t row = 0; row < vertices.paths.size(); row += lanes) {
        const Bool glossy = hit_lanes(vertices, row) & glossy_lanes(vertices, row);
        if (!any(glossy)) continue;
        Path<Packet> path = load(vertices.paths, row);
        const SurfaceInteraction<Packet> surface = load(vertices.surfaces, row);
        const GgxParams<Packet> ggx = load(*vertices.ggx_params, row);
        const Float3 wo = -path.direction, normal = surface.shading;
        const MicrofacetFresnel fresnel = microfacet_fresnel(ggx, dot(wo, normal));
        const bool reflects = branch == Branch::reflected;
        path.direction =
            normalize(reflects ? reflect(wo, normal) : transmit(ggx, wo, normal, normal));
        path.origin = offset_ray_origin(surface, path.direction);
        path.throughput = path.throughput * (reflects ? fresnel.reflected : fresnel.transmitted);
        const Bool clear = (ggx.alpha < whitted_mirror_alpha) | (ggx.glass > 0);
        append(next, path, glossy & clear & (max_component(path.throughput) > least_throughput));
    }
}

inline void make_occlusion_rays(const Vertices& vertices, float distance,
                                Table<ShadowRay>& shadows) {
    for (std::size_t row = 0; row < vertices.paths.size(); row += lanes) {
        const Path<Packet> path = load(vertices.paths, row);
        const SurfaceInteraction<Packet> surface = load(vertices.surfaces, row);
        const Float2 disc =
            square_to_disc(sample_2d(path.key, path.sample, 0, SampleDimension::direction));
        Float3 wi = to_world(frame_around(surface.shading), disc_to_cosine_hemisphere(disc));
        // A smooth normal may send the ray into the surface; it is turned back out.
        wi = wi - surface.normal * (2 * min(dot(wi, surface.normal), 0));
        const Float3 origin = surface.position + surface.normal * surface.ray_offset;
        append<ShadowRay>(shadows, {origin, wi, distance, splat(1), path.slot},
                          hit_lanes(vertices, row));
    }
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
