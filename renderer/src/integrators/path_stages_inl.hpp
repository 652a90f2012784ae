// The stages that start paths and send them on. See kernels.hpp.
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

/// Roberts's R2 sequence in fixed point, from the centre of the square.
HWY_INLINE Float2 regular_point(UInt sample) {
    return {to_unit(sample * 0xc13fa9a9 + 0x80000000), to_unit(sample * 0x91e10da5 + 0x80000000)};
}

inline void start_paths(const Lens& lens, const Table<Pixel>& pixels, std::uint32_t sample,
                        std::uint32_t seed, PixelPattern pattern, Table<Path>& paths) {
    const UInt reversed = reverse_bits(sample);
    for (std::size_t row = 0; row < pixels.size(); row += lanes) {
        const Pixel<Many> pixel = load(pixels, row);
        const UInt key = hash(hash((pixel.y << 16) | pixel.x) + hash(seed));
        const Float2 jitter = pattern == PixelPattern::regular
                                  ? regular_point(sample)
                                  : draw(key, reversed, 0, Decision::pixel);
        const Float3 point = splat(lens.corner) +
                             splat(lens.right) * (to_float(pixel.x) + jitter.x) +
                             splat(lens.down) * (to_float(pixel.y) + jitter.y);
        Float3 origin = lens.orthographic ? splat(lens.eye) + point : splat(lens.eye);
        Float3 direction = lens.orthographic ? splat(lens.forward) : point;
        if (lens.aperture_x != Vec3f{}) {
            const Float2 disc = to_disc(draw(key, reversed, 0, Decision::lens));
            const Float3 shift = splat(lens.aperture_x) * disc.x + splat(lens.aperture_y) * disc.y;
            origin = origin + shift;
            direction = direction - shift / lens.focus_distance;
        }
        const UInt slot = hn::Iota(UIntTag(), static_cast<std::uint32_t>(paths.size()));
        append<Path>(paths,
                     {origin, normalize(direction), splat(1), splat(0), 0, slot, key, reversed},
                     within(pixels, row));
    }
}

inline void scatter(const Vertices& vertices, bool roulette, Table<Path>& next) {
    for (std::size_t row = 0; row < vertices.paths.size(); row += lanes) {
        const Bool hit = hit_lanes(vertices, row);
        if (!any(hit)) continue;
        const Path<Many> path = load(vertices.paths, row);
        const Surface<Many> surface = load(vertices.surfaces, row);
        const Bool glossy = hit & glossy_lanes(vertices, row);
        const Float2 disc =
            to_disc(draw(path.key, path.sample, vertices.bounce, Decision::direction));
        const Float2 u = roulette || any(glossy)
                             ? draw(path.key, path.sample, vertices.bounce, Decision::lobe)
                             : Float2{0, 0};

        const Frame frame = frame_around(surface.shading);
        Scattering bounce = sample_matte(surface, frame, disc);
        if (any(glossy)) {
            const Scattering other = sample_glossy(surface, load(*vertices.finishes, row), frame,
                                                   -path.direction, bounce.in, disc, u.y);
            bounce = {select(glossy, other.in, bounce.in),
                      select(glossy, other.weight, bounce.weight),
                      select(glossy, other.pdf, bounce.pdf)};
        }
        const Float3 throughput = path.throughput * bounce.weight;
        const Float brightest = max_component(throughput);
        // Within glass a path is only dim until it leaves, so it is spared there.
        const Float survival =
            roulette ? select(glass_lanes(vertices, row), 1, min(sqrt(brightest), 0.95f)) : 1;
        append<Path>(
            next,
            {departure(surface, bounce.in), bounce.in, throughput / survival,
             receiving_normal(vertices, row), bounce.pdf, path.slot, path.key, path.sample},
            hit & (brightest > 0) & (u.x < survival));
    }
}

inline void split(const Vertices& vertices, Branch branch, Table<Path>& next) {
    // A branch this dim cannot change an 8-bit pixel.
    constexpr float least_throughput = 1.f / 1024;
    for (std::size_t row = 0; row < vertices.paths.size(); row += lanes) {
        const Bool glossy = hit_lanes(vertices, row) & glossy_lanes(vertices, row);
        if (!any(glossy)) continue;
        Path<Many> path = load(vertices.paths, row);
        const Surface<Many> surface = load(vertices.surfaces, row);
        const Finish<Many> finish = load(*vertices.finishes, row);
        const Float3 out = -path.direction, normal = surface.shading;
        const Facet facet = facet_at(finish, dot(out, normal));
        const bool reflects = branch == Branch::reflected;
        path.direction =
            normalize(reflects ? reflect(out, normal) : transmit(finish, out, normal, normal));
        path.origin = departure(surface, path.direction);
        path.throughput = path.throughput * (reflects ? facet.reflected : facet.transmitted);
        const Bool clear = (finish.alpha < whitted_mirror_alpha) | (finish.glass > 0);
        append(next, path, glossy & clear & (max_component(path.throughput) > least_throughput));
    }
}

inline void probe_occlusion(const Vertices& vertices, float distance, Table<Shadow>& shadows) {
    for (std::size_t row = 0; row < vertices.paths.size(); row += lanes) {
        const Path<Many> path = load(vertices.paths, row);
        const Surface<Many> surface = load(vertices.surfaces, row);
        const Float2 disc = to_disc(draw(path.key, path.sample, 0, Decision::direction));
        Float3 in = to_world(frame_around(surface.shading), to_cosine_lobe(disc));
        // A smooth normal may send the ray into the surface; it is turned back out.
        in = in - surface.normal * (2 * min(dot(in, surface.normal), 0));
        const Float3 origin = surface.position + surface.normal * surface.clearance;
        append<Shadow>(shadows, {origin, in, distance, splat(1), path.slot},
                       hit_lanes(vertices, row));
    }
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
