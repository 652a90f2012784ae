// The path, Whitted and ambient occlusion integrators.
#pragma once

#include "integrators/wave.hpp"

namespace pluck::renderer {

/// Completes the samples of a wave that has just been started, with the options' integrator.
void integrate(Wave& wave);

}  // namespace pluck::renderer
