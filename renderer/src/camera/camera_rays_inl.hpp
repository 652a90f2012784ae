// The stage that generates camera rays. See integrators/stages.hpp.
#if defined(PLUCK_RENDERER_CAMERA_RAYS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_CAMERA_RAYS_INL
#undef PLUCK_RENDERER_CAMERA_RAYS_INL
#else
#define PLUCK_RENDERER_CAMERA_RAYS_INL
#endif

#include "camera/projection.hpp"
#include "sampling/sobol_inl.hpp"
#include "sampling/warp_inl.hpp"
#include "simd/exponential_inl.hpp"
#include "simd/rows_inl.hpp"
#include "wavefront/work_items.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

/// Roberts's R2 sequence in fixed point, from the centre of the square.
HWY_INLINE Float2 regular_point(UInt sample) {
    return {to_unit(sample * 0xc13fa9a9 + 0x80000000), to_unit(sample * 0x91e10da5 + 0x80000000)};
}

/// From [0, 1) to (-1, 1), with a density that falls evenly from the middle.
HWY_INLINE Float sample_tent(Float u) {
    return copysign(1 - sqrt(2 * min(u, 1 - u)), u - 0.5f);
}

/// Spreads points of the unit square as the filter weights them, around the square's centre. Every
/// sample then has the same weight, and no pixel needs another's (Ernst and others, 2006).
HWY_INLINE Float2 sample_filter(PixelFilter filter, const Float2& u) {
    if (filter == PixelFilter::box) return u;
    if (filter == PixelFilter::tent) return {0.5f + sample_tent(u.x), 0.5f + sample_tent(u.y)};
    // Box and Muller's transform, for the share that lies within four standard deviations.
    constexpr float deviation = 0.5f, kept = 0.99966454f;
    const Float2 disc = square_to_disc(u);
    const Float radius2 = max(square(disc.x) + square(disc.y), 1e-12f);
    const Float stretch = deviation * sqrt(-2 * log(1 - kept * radius2) / radius2);
    return {0.5f + disc.x * stretch, 0.5f + disc.y * stretch};
}

inline void generate_camera_rays(const CameraProjection& projection, const Table<Pixel>& pixels,
                                 std::uint32_t sample, std::uint32_t seed, PixelPattern pattern,
                                 PixelFilter filter, Table<Path>& paths) {
    const float pixel_size = length(projection.down);
    const UInt reversed = reverse_bits(sample);
    for (std::size_t row = 0; row < pixels.size(); row += lanes) {
        const Pixel<Packet> pixel = load(pixels, row);
        const UInt key = hash(hash((pixel.y << 16) | pixel.x) + hash(seed));
        const Float2 jitter =
            sample_filter(filter, pattern == PixelPattern::regular
                                      ? regular_point(sample)
                                      : sample_2d(key, reversed, 0, SampleDimension::pixel));
        const Float3 point = splat(projection.corner) +
                             splat(projection.right) * (to_float(pixel.x) + jitter.x) +
                             splat(projection.down) * (to_float(pixel.y) + jitter.y);
        Float3 origin =
            projection.orthographic ? splat(projection.eye) + point : splat(projection.eye);
        Float3 direction = projection.orthographic ? splat(projection.forward) : point;
        if (projection.aperture_x != Vec3f{}) {
            const Float2 disc = square_to_disc(sample_2d(key, reversed, 0, SampleDimension::lens));
            const Float3 shift =
                splat(projection.aperture_x) * disc.x + splat(projection.aperture_y) * disc.y;
            origin = origin + shift;
            direction = direction - shift / projection.focus_distance;
        }
        const UInt slot = hn::Iota(UIntTag(), static_cast<std::uint32_t>(paths.size()));
        direction = normalize(direction);
        const Float cosine = dot(direction, splat(projection.forward));
        append<Path>(paths,
                     {.origin = origin,
                      .direction = direction,
                      .throughput = splat(1),
                      .normal = splat(0),
                      .pdf = 0,
                      .slot = slot,
                      .key = key,
                      .sample = reversed,
                      .t_min = projection.near_clip > 0 ? projection.near_clip / cosine : 0,
                      .cone_width = projection.orthographic ? pixel_size : 0,
                      .cone_spread = projection.orthographic ? 0 : pixel_size * square(cosine),
                      .indirect = 0,
                      .medium = 0u,
                      .cell = 0u},
                     within(pixels, row));
    }
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
