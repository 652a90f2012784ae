// What the brightness of a picture says about its light and its exposure.
#pragma once

#include "integrators/pilot.hpp"

namespace pluck::renderer {

/// In half stops: 0, unless the picture would be far too dark or too bright.
float exposure_for(const Brightness& picture);

/// The factor on the studio, from a picture with it at 1. A dark model gets more, a white one less.
/// Where the scene's own light glares, the studio keeps up with it, and metering brings both down.
float studio_gain(const Brightness& picture);

/// Whether most of what is seen, or of what does not glow, stays dark at any exposure that spares
/// the rest. Files give their `lamps` in units of all kinds, so faint ones only call for more
/// exposure. Emission has a scale, on which 1 is white, so a faint glow is dark.
bool is_left_dark(const Brightness& picture, bool lamps);

}  // namespace pluck::renderer
