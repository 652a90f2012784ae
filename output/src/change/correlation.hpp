// Noise that neighbouring pixels share, as a wide pixel filter makes them.
#pragma once

#include "change/grid.hpp"

namespace pluck::output::change {

/// Between the differences at adjacent pixels, from 0 to 1. A change hardly alters it.
double noise_correlation(const Planes& planes);

/// How much that raises the variance of a sum over many pixels, if it falls off as a Gaussian.
double variance_inflation(double correlation);

}  // namespace pluck::output::change
