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
#include "simd/rows_inl.hpp"
#include "wavefront/work_items.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

/// Roberts's R2 sequence in fixed point, from the centre of the square.
HWY_INLINE Float2 regular_point(UInt sample) {
    return {to_unit(sample * 0xc13fa9a9 + 0x80000000), to_unit(sample * 0x91e10da5 + 0x80000000)};
}

inline void generate_camera_rays(const CameraProjection& projection, const Table<Pixel>& pixels,
                                 std::uint32_t sample, std::uint32_t seed, PixelPattern pattern,
                                 Table<Path>& paths) {
    const UInt reversed = reverse_bits(sample);
    for (std::size_t row = 0; row < pixels.size(); row += lanes) {
        const Pixel<Packet> pixel = load(pixels, row);
        const UInt key = hash(hash((pixel.y << 16) | pixel.x) + hash(seed));
        const Float2 jitter = pattern == PixelPattern::regular
                                  ? regular_point(sample)
                                  : sample_2d(key, reversed, 0, SampleDimension::pixel);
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
        append<Path>(paths,
                     {origin, normalize(direction), splat(1), splat(0), 0, slot, key, reversed},
                     within(pixels, row));
    }
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
