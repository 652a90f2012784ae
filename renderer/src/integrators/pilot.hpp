// Small trial renders that tune the lighting. They use pixels, samples and a seed of their own, so
// what they find does not depend on the crop, the seed or the number of samples.
#pragma once

#include "integrators/wave.hpp"

namespace pluck::renderer {

/// The brightness of the shot's surfaces: a mean that a few bright ones cannot dominate.
float typical_brightness(const Shot& shot);

/// Lets `lighting`, which must be the shot's, spend few samples on a sun that is seldom seen.
void survey_suns(const Shot& shot, Lighting& lighting);

/// After that, lets it sample the sky where it is both bright and often
/// seen. Indoors, that sends the samples through the windows.
void survey_sky(const Shot& shot, Lighting& lighting);

}  // namespace pluck::renderer
