// The environment light: its radiance in a direction, and the importance sampling of directions.
#if defined(PLUCK_RENDERER_ENVIRONMENT_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_ENVIRONMENT_INL
#undef PLUCK_RENDERER_ENVIRONMENT_INL
#else
#define PLUCK_RENDERER_ENVIRONMENT_INL
#endif

#include "lights/environment.hpp"
#include "sampling/warp_inl.hpp"
#include "simd/rows_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

struct DirectionSample {
    Float3 direction;
    Float pdf;
};

/// The index of the row's first texel.
HWY_INLINE UInt sky_row(const EnvironmentLight& sky, Float row) {
    return to_index(clamp(row, 0, sky.height - 1.f)) * static_cast<std::uint32_t>(sky.width);
}

HWY_INLINE Float3 mix_sky_texels(const EnvironmentLight& sky, UInt left, UInt right, Float blend) {
    return gather<Texel>(sky.texels.data(), left).color * (1 - blend) +
           gather<Texel>(sky.texels.data(), right).color * blend;
}

/// Lanes that are not `active` may hold anything.
HWY_NOINLINE inline Float3 environment_radiance(const EnvironmentLight& sky,
                                                const Float3& direction, Bool active) {
    if (sky.texels.empty()) return splat(sky.color);
    const Frame frame{splat(sky.right), splat(sky.up), splat(sky.back)};
    const Float3 d = select(active, to_local(frame, direction), splat(1));
    const Float width = static_cast<float>(sky.width);
    const Float x = (atan2(d.x, -d.z) * (0.5f / pi) + 0.5f) * width - 0.5f;
    const Float y = atan2(sqrt(square(d.x) + square(d.z)), d.y) * (sky.height / pi) - 0.5f;
    const Float column = floor(x), row = floor(y);
    const UInt left = to_index(select(column > -1, min(column, width - 1), width - 1));
    const UInt right = to_index(select(column + 1 < width, max(column + 1, 0), 0));
    const UInt above = sky_row(sky, row), below = sky_row(sky, row + 1);
    // Else each gather would wait for its own misses in turn.
    for (const UInt texel : {above + left, below + left, above + right, below + right})
        prefetch_records(sky.texels.data(), texel);
    return (mix_sky_texels(sky, above + left, above + right, x - column) * (1 - (y - row)) +
            mix_sky_texels(sky, below + left, below + right, x - column) * (y - row)) *
           splat(sky.color);
}

/// Folds the lower half of the octahedron out to the corners of the square, or back in.
HWY_INLINE Float2 fold(Float u, Float v, Bool lower) {
    return {select(lower, copysign(1 - abs(v), u), u), select(lower, copysign(1 - abs(u), v), v)};
}

HWY_INLINE DirectionSample sample_direction(const DirectionDistribution& distribution, Float2 u) {
    UInt node = 0u;
    Float x = -1, y = -1, density = 0.25f;
    float side = 2;
    for (int level = 0; level < distribution.levels; ++level) {
        const QuadtreeNode<Packet> quadrants =
            gather<QuadtreeNode>(distribution.nodes.data(), node);
        const Bool left = choose_first(u.x, quadrants.left);
        const Float p_top = select(left, quadrants.top_if_left, quadrants.top_if_right);
        const Bool top = choose_first(u.y, p_top);
        side /= 2;
        x = select(left, x, x + side);
        y = select(top, y, y + side);
        density = density * 4 * select(left, quadrants.left, 1 - quadrants.left) *
                  select(top, p_top, 1 - p_top);
        node = (node << 2) + select_index(left, 1, 2) + select_index(top, 0u, 2);
    }
    x = x + u.x * side;
    y = y + u.y * side;
    const Float height = 1 - abs(x) - abs(y);
    const Float2 flat = fold(x, y, height < 0);
    const Float3 point{flat.x, height, flat.y};
    const Float radius = sqrt(dot(point, point));
    return {point / radius, density * radius * radius * radius};
}

HWY_INLINE Float direction_pdf(const DirectionDistribution& distribution, const Float3& d,
                               Bool active) {
    const Float radius = 1 / (abs(d.x) + abs(d.y) + abs(d.z));
    const Float2 flat = fold(d.x * radius, d.z * radius, d.y < 0);
    const auto side = static_cast<float>(1 << distribution.levels);
    const UInt column = to_index(clamp((flat.x + 1) * (side / 2), 0, side - 1));
    const UInt row = to_index(clamp((flat.y + 1) * (side / 2), 0, side - 1));
    const UInt cell = select_index(active, (row << distribution.levels) + column, 0u);
    return gather<Density>(distribution.densities.data(), cell).value * radius * radius * radius;
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
