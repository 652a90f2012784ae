// Which of a pixel's neighbours count, and how much.
#if defined(PLUCK_RENDERER_WINDOW_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_WINDOW_INL
#undef PLUCK_RENDERER_WINDOW_INL
#else
#define PLUCK_RENDERER_WINDOW_INL
#endif

#include "denoise/filters.hpp"
#include "simd/lanes_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::denoising::HWY_NAMESPACE {

using namespace renderer::HWY_NAMESPACE;

HWY_INLINE Float load(const float* plane, Grid::Index i) {
    return hn::LoadU(FloatTag(), plane + i);
}
HWY_INLINE Float3 load(const Planes3& planes, Grid::Index i) {
    return {load(planes[0], i), load(planes[1], i), load(planes[2], i)};
}
HWY_INLINE void store(Plane plane, Grid::Index i, Float value) {
    hn::StoreU(value.raw, FloatTag(), plane + i);
}
HWY_INLINE void store(const Planes3& planes, Grid::Index i, const Float3& value) {
    store(planes[0], i, value.x);
    store(planes[1], i, value.y);
    store(planes[2], i, value.z);
}

/// A neighbour's weight falls about exponentially with the sum of these factors times its squared
/// differences: in a 3x3 patch and in its own colour, both in standard deviations; in normal; in
/// relative albedo; and in place, as a share of the radius. Relative depth is not squared.
struct Bandwidths {
    int radius;
    float patch, color;
    /// Of the sum of those two, what is put down to noise.
    float allowance;
    float normal, albedo, depth, place;
};

struct Neighbor {
    Grid::Index index;
    Float weight;
    /// What it has more than the middle pixel.
    Float x, y, relative_depth;
    Float3 normal;
};

/// Near exp(-x), and exactly 0 from 4.7 on, which spares work and keeps clear of subnormals.
HWY_INLINE Float falloff(Float x) {
    return max(square(square(square(max(1 - x * 0.125f, 0)))) - 0x1p-10f, 0);
}

/// Differences count against the larger variance, so a firefly is like anything.
HWY_INLINE Float color_distance(const FilterInput& in, Grid::Index p, Grid::Index q,
                                const Bandwidths& bandwidths) {
    const Likeness& like = in.likeness;
    const auto precision = [&](Grid::Index shift) HWY_ATTR {
        return min(load(like.precision, p + shift), load(like.precision, q + shift));
    };
    Float patch = 0;
#pragma GCC unroll 9
    for (int tap = 0; tap < 9; ++tap) {
        const Grid::Index shift = in.grid.index(tap % 3 - 1, tap / 3 - 1);
        const Float step = load(like.brightness, p + shift) - load(like.brightness, q + shift);
        patch = patch + square(step) * precision(shift);
    }
    const Float3 step = load(like.color, p) - load(like.color, q);
    return max(patch * (bandwidths.patch / 9) +
                   dot(step, step) * precision(0) * (bandwidths.color / 3) - bandwidths.allowance,
               0);
}

/// The variance of the pixels from `p` on, relative to their light.
HWY_INLINE Float relative_variance(const FilterInput& in, Grid::Index p) {
    return load(in.local_variance, p) / (square(load(in.likeness.brightness, p)) + negligible);
}

/// A pixel that is nearly clean gains little from far neighbours, so its disc is smaller: 13 pixels
/// with no noise, and all 177 of the regression's from a tenth.
HWY_INLINE Float squared_reach(const FilterInput& in, Grid::Index p) {
    return 4.5f + 520 * sqrt(relative_variance(in, p));
}

/// Visits the disc around the pixels from `p` on, leaving out places that no lane gives weight.
template <class Visit>
HWY_INLINE void for_each_neighbor(const FilterInput& in, Grid::Index p,
                                  const Bandwidths& bandwidths, const Visit& visit) {
    const int radius = bandwidths.radius;
    const Float3 normal = load(in.guides.normal, p), albedo = load(in.guides.albedo, p);
    const Float depth = load(in.guides.depth, p), albedo_scale = dot(albedo, albedo) + 0.01f;
    const Float reach = squared_reach(in, p);
    for (int dy = -radius; dy <= radius; ++dy) {
        for (int dx = -radius; dx <= radius; ++dx) {
            const Bool is_near = reach > static_cast<float>(dx * dx + dy * dy);
            if (dx * dx + dy * dy > radius * (radius + 1) || !any(is_near)) continue;
            const Grid::Index q = p + in.grid.index(dx, dy);
            const float x = dx * (1.0f / radius), y = dy * (1.0f / radius);
            const Float3 turn = load(in.guides.normal, q) - normal;
            const Float3 other = load(in.guides.albedo, q), tint = other - albedo;
            const Float other_depth = load(in.guides.depth, q);
            const Float deeper = (other_depth - depth) / (other_depth + depth + negligible);
            const Float distance =
                color_distance(in, p, q, bandwidths) + dot(turn, turn) * bandwidths.normal +
                dot(tint, tint) / (dot(other, other) + albedo_scale) * bandwidths.albedo +
                abs(deeper) * bandwidths.depth + (x * x + y * y) * bandwidths.place;
            const Float weight = select(is_near, falloff(distance) * load(in.grid.valid(), q), 0);
            if (any(weight > 0)) visit(Neighbor{q, weight, x, y, deeper, turn});
        }
    }
}

}  // namespace pluck::renderer::denoising::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
