// Reads a batch of textures. Levels and addresses are worked out with a lookup in each lane, and
// the texels are then fetched and filtered with a channel in each lane.
#if defined(PLUCK_RENDERER_FETCH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_FETCH_INL
#undef PLUCK_RENDERER_FETCH_INL
#else
#define PLUCK_RENDERER_FETCH_INL
#endif

#include "simd/exponential_inl.hpp"
#include "simd/prefetch.hpp"
#include "simd/rows_inl.hpp"
#include "textures/texel_inl.hpp"
#include "textures/texture_set.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

template <class Enum>
HWY_INLINE Bool holds(UInt field, Enum value) {
    return same(field, static_cast<std::uint32_t>(value));
}

/// Three texels in a row along one axis, and how far the position is into the middle one.
struct AxisTaps {
    UInt before, at, after;
    Float fraction;
};

/// `shift` is 1/2 to have the position between the centres of the first two texels, and else 0.
HWY_INLINE AxisTaps axis_taps(Float t, Float size, UInt wrap, Float shift) {
    const Bool repeats = holds(wrap, Wrap::repeat);
    t = select(abs(t) < 0x1p24f, t, 0);
    t = select(
        repeats, t - floor(t),
        select(holds(wrap, Wrap::mirror), abs(t - 2 * floor(t * 0.5f + 0.5f)), clamp(t, 0, 1)));
    const Float position = t * size + shift, last = size - 1;
    const Float at = min(floor(position), last + 2 * shift);
    const Float before_start = select(repeats, last, 0), beyond_end = last - before_start;
    return {to_index(select(at > 0, at - 1, before_start)),
            to_index(select(at < size, at, beyond_end)),
            to_index(select(at < last, at + 1, beyond_end)), position - at};
}

HWY_INLINE TexelAddress<Packet> texel_address(const Sampler<Packet>& sampler,
                                              const TextureLookup<Packet>& lookup) {
    // The narrow width keeps a slanting texture sharp; the pixel's samples average along the other.
    const Float across = square(sampler.width) * (square(sampler.u_per_u) * lookup.u_extent2 +
                                                  square(sampler.u_per_v) * lookup.v_extent2);
    const Float down = square(sampler.height) * (square(sampler.v_per_u) * lookup.u_extent2 +
                                                 square(sampler.v_per_v) * lookup.v_extent2);
    const Float texels2 = select((across > 1) & (down > 1), min(across, down), 1);
    const Float level = min(floor(exponent_of(texels2) * 0.5f), sampler.last_level);
    const Float shrink = power_of_two(-level);
    const Float width = max(floor(sampler.width * shrink), 1);
    const Float height = max(floor(sampler.height * shrink), 1);

    const UInt filter =
        select_index(holds(sampler.filter, TextureFilter::smooth_slope) & (level > 0),
                     static_cast<std::uint32_t>(TextureFilter::slope), sampler.filter);
    const Float shift = select(
        holds(filter, TextureFilter::bilinear) | holds(filter, TextureFilter::slope), 0.5f, 0);
    const AxisTaps x =
        axis_taps(sampler.u_per_u * lookup.u + sampler.u_per_v * lookup.v + sampler.u_offset, width,
                  sampler.wrap_u, shift);
    const AxisTaps y =
        axis_taps(sampler.v_per_u * lookup.u + sampler.v_per_v * lookup.v + sampler.v_offset,
                  height, sampler.wrap_v, shift);
    // Whole tiles come first, and then the place within one.
    const UInt inner = sampler.tile_mask, outer = inner ^ 0xFFFFFFFF, side = inner + 1;
    const UInt stride = (to_index(width) + inner) & outer;
    const auto column = [&](UInt i) HWY_ATTR { return (i & outer) * side + (i & inner); };
    const auto row = [&](UInt i) HWY_ATTR { return (i & outer) * stride + (i & inner) * side; };
    return {sampler.first_level + to_index(level),
            filter,
            sampler.channel,
            column(x.before),
            column(x.at),
            column(x.after),
            row(y.before),
            row(y.at),
            row(y.after),
            x.fraction,
            y.fraction};
}

struct FilterTexels {
    /// Of three texels, for a point `t` of the way across the middle one: the filtered value, and
    /// the difference of those half a texel to either side.
    static HWY_INLINE TexelVector value(TexelVector before, TexelVector at, TexelVector after,
                                        float t) {
        return t < 0.5f ? mix_texels(before, at, t + 0.5f) : mix_texels(at, after, t - 0.5f);
    }
    static HWY_INLINE TexelVector slope(TexelVector before, TexelVector at, TexelVector after,
                                        float t) {
        return mix_texels(at - before, after - at, t);
    }

    template <class Reader>
    static HWY_INLINE void run(const Reader& read, const TexelGrid& grid,
                               const TexelAddress<Scalar>& at, Rgba* result) {
        const auto filter = static_cast<TextureFilter>(at.filter);
        const TexelVector center = read(at.row + at.column);
        if (filter == TextureFilter::nearest) return hn::StoreU(center, TexelTag(), result->data());
        const TexelVector corner = read(at.above + at.left), up = read(at.above + at.column),
                          left = read(at.row + at.left);
        const TexelVector top = mix_texels(corner, up, at.x),
                          bottom = mix_texels(left, center, at.x);
        if (filter == TextureFilter::bilinear)
            return hn::StoreU(mix_texels(top, bottom, at.y), TexelTag(), result->data());

        TexelVector along_u = mix_texels(up - corner, center - left, at.y), along_v = bottom - top;
        if (filter == TextureFilter::smooth_slope) {
            const TexelVector rows[3][3] = {
                {corner, up, read(at.above + at.right)},
                {left, center, read(at.row + at.right)},
                {read(at.below + at.left), read(at.below + at.column), read(at.below + at.right)}};
            TexelVector values[3], slopes[3];
            for (int i = 0; i < 3; ++i) {
                values[i] = value(rows[i][0], rows[i][1], rows[i][2], at.x);
                slopes[i] = slope(rows[i][0], rows[i][1], rows[i][2], at.x);
            }
            along_u = value(slopes[0], slopes[1], slopes[2], at.y);
            along_v = slope(values[0], values[1], values[2], at.y);
        }
        *result = {channel_value(to_rgba(along_u), at.channel) * static_cast<float>(grid.width),
                   channel_value(to_rgba(along_v), at.channel) * static_cast<float>(grid.height)};
    }
};

/// Asks for two opposite corners of the four texels that a bilinear filter reads, or for all.
HWY_INLINE void prefetch_texels(const TextureSet& textures, const TexelAddress<Scalar>& at,
                                bool all) {
    const TexelGrid& grid = textures.levels()[at.level];
    const auto* const texels = static_cast<const char*>(grid.texels);
    const std::size_t size = texel_size(grid.format);
    prefetch(texels + size * (at.above + at.left));
    prefetch(texels + size * (at.row + at.column));
    if (!all) return;
    prefetch(texels + size * (at.above + at.column));
    prefetch(texels + size * (at.row + at.left));
}

inline void fetch_texels(const TextureSet& textures, TextureBatch& batch) {
    const std::size_t count = batch.lookups.size();
    for (std::size_t row = 0; row < count; row += lanes) {
        const TextureLookup<Packet> lookup = load(batch.lookups, row);
        const UInt sampler = select_index(within(batch.lookups, row), lookup.sampler, 0u);
        store(batch.addresses, row,
              texel_address(gather<Sampler>(textures.samplers(), sampler), lookup));
    }
    // A prefetch waits for its page to be looked up, and only those close together wait at once. So
    // they go in bursts, far ahead, and nearer by come again for any lines that were dropped.
    constexpr std::size_t burst = 16, far = 64, near = 24;
    for (std::size_t row = 0, asked = 0; row < count; ++row) {
        if (row % burst == 0) {
            for (; asked < std::min(row + far, count); ++asked)
                prefetch_texels(textures, batch.addresses[asked], false);
        }
        if (row + near < count) prefetch_texels(textures, batch.addresses[row + near], true);
        const TexelAddress<Scalar> at = batch.addresses[row];
        const TexelGrid& grid = textures.levels()[at.level];
        with_reader<FilterTexels>(grid, grid, at, &batch.results[batch.lookups[row].result]);
    }
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
