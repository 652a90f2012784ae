// The sun of Preetham, Shirley and Smits, "A Practical Analytic Model for Daylight" (1999).
#pragma once

#include "sky/daylight.hpp"

namespace pluck::scenes {

/// In the units of `Daylight`. Haze dims it more than it does Hosek and Wilkie's sun.
Rgb preetham_sun_irradiance(const Daylight& daylight);

}  // namespace pluck::scenes
