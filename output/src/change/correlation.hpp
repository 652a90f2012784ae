// Noise that neighbouring pixels share, as a wide pixel filter makes them.
#pragma once

#include "change/grid.hpp"

namespace pluck::output::change {

struct NoiseCorrelation {
    /// Between the differences at adjacent pixels, from 0 to 1. In noise, a change hardly alters
    /// it.
    double adjacent = 0;
    /// It reaches further than a pixel filter does: the images are denoised, or have no noise.
    bool is_smooth = false;
};

NoiseCorrelation noise_correlation(const Planes& planes);

/// How much `adjacent` raises the variance of a sum over many pixels, if it falls off as a
/// Gaussian.
double variance_inflation(double correlation);

}  // namespace pluck::output::change
