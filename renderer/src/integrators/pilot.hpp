// Small pilot renders that meter and tune the light. They use pixels, samples and a seed of their
// own, so what they find does not depend on the crop, the seed or the number of samples.
#pragma once

#include <vector>

#include "integrators/wave.hpp"

namespace pluck::renderer {

/// How bright the parts of a picture are, each by its brightest channel.
struct Brightness {
    std::vector<float> surfaces;  ///< Ascending, each for an equal share of the surfaces in view.
    float background = 0;         ///< Its mean, or 0 if there is hardly any.
    /// Those of `surfaces` that emit nothing, and that light would bring out. Ascending.
    std::vector<float> reflectors;

    /// The value that this share of the surfaces stays under; 0 if there are none.
    float quantile(float share) const {
        if (surfaces.empty()) return 0;
        return surfaces[static_cast<std::size_t>(share * static_cast<double>(surfaces.size() - 1))];
    }
};

Brightness measure_brightness(const RenderContext& context);

/// The brightness of the visible surfaces: a mean that a few bright ones cannot dominate. It is 0
/// if so many waves of paths find no light, with suns widened as by `Wave::widen_suns`.
float typical_brightness(const RenderContext& context, int waves = 1, float caustic_spread = 0);

/// Lets `lighting`, which must be the context's, spend few samples on a sun that is mostly
/// occluded.
void tune_sun_sampling(const RenderContext& context, Lighting& lighting);

/// After that, lets it sample the environment where it is both bright and often visible.
/// Indoors, that sends the samples through the windows.
void tune_sky_sampling(const RenderContext& context, Lighting& lighting);

}  // namespace pluck::renderer
