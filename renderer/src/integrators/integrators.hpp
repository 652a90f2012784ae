// The three ways of turning camera rays into light.
#pragma once

#include "integrators/wave.hpp"

namespace pluck::renderer {

/// Completes the samples of a wave that has just been started, with its shot's integrator.
void integrate(Wave& wave);

}  // namespace pluck::renderer
