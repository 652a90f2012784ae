// The denoiser's two passes over a window around each pixel. Each call does one row of a grid.
#pragma once

#include "denoise/noisy_block.hpp"

namespace pluck::renderer::denoising {

/// A picture whose patches tell which pixels are alike.
struct Likeness {
    Planes3 color;
    Plane brightness;
    /// One over the variance. Positive at valid pixels.
    Plane precision;
};

struct FilterInput {
    const Grid& grid;
    Guides guides;
    Plane mean_albedo;
    /// What is filtered, and each pixel's variance.
    Planes3 light;
    Plane variance;
    /// The variance averaged with its neighbours'. Where it is 0, `light` is passed on as it is.
    Plane local_variance;
    Likeness likeness;
    /// The variance at which a neighbour's weight in this pixel's regression is halved.
    Plane tolerated_variance;
};

/// Non-local means over a small window. Gives the means, and their variance.
void average_row(const FilterInput& input, int y, const Planes3& means, Plane variance);

struct Fit {
    Planes3 light;
    /// The window's mean square residual, and its mean of `FilterInput::variance`.
    Plane residual, noise;
};

/// Fits a linear function of position and guides to a large window, and evaluates it in the middle.
void regress_row(const FilterInput& input, int y, const Fit& fit);

}  // namespace pluck::renderer::denoising
