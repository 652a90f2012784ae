// A rectangle of a film, made ready for filtering.
#pragma once

#include <pluck/renderer/film.hpp>

#include "denoise/grid.hpp"

namespace pluck::renderer::denoising {

/// Keeps divisions finite. Radiance is scaled to be near 1, so it is nothing beside any real value.
inline constexpr float negligible = 1e-30f;

struct Guides {
    /// The background of an opaque film counts as white.
    Planes3 albedo, normal;
    Plane depth;
};

struct NoisyBlock {
    Guides guides;
    Planes3 color;
    /// Of a channel of the pixel's mean, if its samples were independent.
    Plane variance;
    /// The share of that variance that stratified sampling has left, in the neighbourhood.
    Plane stratification;
};

/// What a colour is divided by to leave the light that fell on it, which is smoother. The offset
/// keeps highlights on dark surfaces from being blown up.
inline float modulation(float albedo) {
    return albedo + 0.08f;
}

inline float mean_of(const Planes3& planes, Grid::Index i) {
    return (planes[0][i] + planes[1][i] + planes[2][i]) / 3;
}

inline float mean_square_of(const Planes3& planes, Grid::Index i) {
    const float a = planes[0][i], b = planes[1][i], c = planes[2][i];
    return (a * a + b * b + c * c) / 3;
}

/// A power of two near the film's typical radiance.
double radiance_unit(const Film& film);

/// Reads `area`, which is made of whole tiles and has the grid's size, in multiples of `unit`.
/// Pixels with no samples, nothing in them or numbers out of range are not valid.
NoisyBlock read_block(const Film& film, PixelRect area, double unit, Grid& grid);

}  // namespace pluck::renderer::denoising
