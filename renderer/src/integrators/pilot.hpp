// Small pilot renders that tune light sampling. They use pixels, samples and a seed of their own,
// so what they find does not depend on the crop, the seed or the number of samples.
#pragma once

#include "integrators/wave.hpp"

namespace pluck::renderer {

/// The brightness of the visible surfaces: a mean that a few bright ones cannot dominate.
float typical_brightness(const RenderContext& context);

/// Lets `lighting`, which must be the context's, spend few samples on a sun that is mostly
/// occluded.
void tune_sun_sampling(const RenderContext& context, Lighting& lighting);

/// After that, lets it sample the environment where it is both bright and often visible.
/// Indoors, that sends the samples through the windows.
void tune_sky_sampling(const RenderContext& context, Lighting& lighting);

}  // namespace pluck::renderer
