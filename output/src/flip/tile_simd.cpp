#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "flip/tile_simd.cpp"
#include <hwy/foreach_target.h>

#include <memory>

#include "flip/math_inl.hpp"
#include "flip/tile.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::output::flip::HWY_NAMESPACE {

/// Between linear sRGB and XYZ as shares of white's.
using Matrix = std::array<std::array<float, 3>, 3>;
constexpr Matrix to_xyz{{{0.43389539f, 0.37624237f, 0.18986224f},
                         {0.21263682f, 0.71518298f, 0.07218020f},
                         {0.01775242f, 0.10946563f, 0.87278195f}}};
constexpr Matrix to_rgb{{{3.08034203f, -1.53739893f, -0.54294300f},
                         {-0.92117847f, 1.87593007f, 0.04524841f},
                         {0.05288130f, -0.20401120f, 1.15112987f}}};

/// CIELAB with Hunt's adjustment: differences in colour fade in the dark.
struct Lab {
    Vec l, a, b;
};

HWY_INLINE Vec lab_curve(Vec x) {
    constexpr float knee = 6.0f / 29;
    return hn::IfThenElse(x > all(knee * knee * knee), power(x, all(1.0f / 3)),
                          x * all(1 / (3 * knee * knee)) + all(4.0f / 29));
}

HWY_NOINLINE Lab to_lab(Vec r, Vec g, Vec b) {
    const Vec x = lab_curve(mix(to_xyz[0], r, g, b)), y = lab_curve(mix(to_xyz[1], r, g, b)),
              z = lab_curve(mix(to_xyz[2], r, g, b)), l = all(116) * y - all(16);
    return {l, all(5) * l * (x - y), all(2) * l * (y - z)};
}

/// The HyAB distance, compressed.
HWY_INLINE Vec color_distance(const Lab& p, const Lab& q) {
    return power(hn::Abs(p.l - q.l) + length(p.a - q.a, p.b - q.b), all(0.7f));
}

/// Narkowicz's fit, as in `ToneCurve::aces`.
HWY_INLINE Vec aces(Vec value) {
    const Vec x = hn::Min(value, all(1e6f)) * all(0.6f);
    return x * (all(2.51f) * x + all(0.03f)) / (x * (all(2.43f) * x + all(0.59f)) + all(0.14f));
}

/// Filters rows of a tile's width, along the axis on which neighbours are `step` apart.
HWY_NOINLINE void convolve(const float* from, int from_width, int step, const Taps& taps, int rows,
                           float* to) {
    const int radius = static_cast<int>(taps.size() / 2);
    for (int y = 0; y < rows; ++y) {
        for (int x = 0; x < tile_width; x += 4 * lanes) {
            const float* source = from + y * from_width + x - radius * step;
            Vec sums[4] = {all(0), all(0), all(0), all(0)};
            for (const float tap : taps) {
                for (int k = 0; k < 4; ++k) sums[k] = sums[k] + all(tap) * load(source + k * lanes);
                source += step;
            }
            for (int k = 0; k < 4; ++k) store(to + y * tile_width + x + k * lanes, sums[k]);
        }
    }
}

/// What the eye makes of a tile at one exposure.
class Percept {
public:
    /// A gain of 0 stands for no tone curve.
    void see(const PaddedColors& colors, float gain) {
        for (std::size_t i = 0; i < colors[0].size(); i += lanes) {
            Vec rgb[3];
            for (int c = 0; c < 3; ++c) {
                const Vec value = load(&colors[c][i]);
                rgb[c] = saturate(gain > 0 ? aces(value * all(gain)) : value);
            }
            const Vec y = mix(to_xyz[1], rgb[0], rgb[1], rgb[2]);
            store(&opponent_[0][i], y);
            store(&opponent_[1][i], mix(to_xyz[0], rgb[0], rgb[1], rgb[2]) - y);
            store(&opponent_[2][i], y - mix(to_xyz[2], rgb[0], rgb[1], rgb[2]));
        }
        const Filters& f = filters();
        filter(opponent_[0], f.luminance, f.luminance, luminance_);
        filter(opponent_[1], f.red_green, f.red_green, red_green_);
        filter(opponent_[2], f.blue_yellow_wide, f.blue_yellow_wide, blue_yellow_[0]);
        filter(opponent_[2], f.blue_yellow_narrow, f.blue_yellow_narrow, blue_yellow_[1]);
        filter(opponent_[0], f.edge, f.feature, edge_[0]);
        filter(opponent_[0], f.point, f.feature, point_[0]);
        filter(opponent_[0], f.feature, f.edge, edge_[1]);
        filter_down(f.point, point_[1]);
    }

    HWY_NOINLINE Lab color(std::size_t i) const {
        const Vec y = load(&luminance_[i]), x = y + load(&red_green_[i]),
                  z = y - load(&blue_yellow_[0][i]) - load(&blue_yellow_[1][i]);
        return to_lab(saturate(mix(to_rgb[0], x, y, z)), saturate(mix(to_rgb[1], x, y, z)),
                      saturate(mix(to_rgb[2], x, y, z)));
    }
    HWY_INLINE Vec edge(std::size_t i) const {
        return length(load(&edge_[0][i]), load(&edge_[1][i]));
    }
    HWY_INLINE Vec point(std::size_t i) const {
        return length(load(&point_[0][i]), load(&point_[1][i]));
    }

private:
    void filter(const PaddedPlane& plane, const Taps& across, const Taps& down, TilePlane& result) {
        convolve(&plane[reach], padded_width, 1, across, padded_height, across_.data());
        filter_down(down, result);
    }

    /// Of the plane that was last filtered across.
    void filter_down(const Taps& taps, TilePlane& result) {
        convolve(&across_[reach * tile_width], tile_width, tile_width, taps, tile_height,
                 result.data());
    }

    PaddedColors opponent_;
    PaddedPlane across_;
    TilePlane luminance_, red_green_;
    std::array<TilePlane, 2> blue_yellow_, edge_, point_;
};

void raise_errors(const Percept& image, const Percept& reference, TilePlane& errors) {
    // Distances up to the knee take nearly all of the scale. The greatest is from green to blue.
    const Vec greatest =
        color_distance(to_lab(all(0), all(1), all(0)), to_lab(all(0), all(0), all(1)));
    const Vec knee = all(0.4f), at_knee = all(0.95f), one = all(1);
    for (std::size_t i = 0; i < errors.size(); i += lanes) {
        const Vec distance = color_distance(image.color(i), reference.color(i)) / greatest;
        const Vec color =
            hn::IfThenElse(distance < knee, distance * (at_knee / knee),
                           at_knee + (distance - knee) * ((one - at_knee) / (one - knee)));
        const Vec feature = hn::Max(hn::Abs(image.edge(i) - reference.edge(i)),
                                    hn::Abs(image.point(i) - reference.point(i)));
        const Vec error = power(color, one - hn::Sqrt(feature * all(0.70710678f)));
        store(&errors[i], hn::Max(load(&errors[i]), saturate(error)));
    }
}

void tile_errors(const PaddedColors& image, const PaddedColors& reference,
                 std::span<const float> gains, TilePlane& errors) {
    constexpr float no_curve[] = {0};
    const auto percepts = std::make_unique_for_overwrite<Percept[]>(2);
    errors.fill(0);
    for (const float gain : gains.empty() ? no_curve : gains) {
        percepts[0].see(image, gain);
        percepts[1].see(reference, gain);
        raise_errors(percepts[0], percepts[1], errors);
    }
}

}  // namespace pluck::output::flip::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pluck::output::flip {

HWY_EXPORT(tile_errors);

void tile_errors(const PaddedColors& image, const PaddedColors& reference,
                 std::span<const float> gains, TilePlane& errors) {
    HWY_DYNAMIC_DISPATCH(tile_errors)(image, reference, gains, errors);
}

}  // namespace pluck::output::flip
#endif
