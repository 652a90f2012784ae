// The path, Whitted and ambient occlusion integrators.
#pragma once

#include "integrators/wave.hpp"

namespace pluck::renderer {

/// Completes the samples of a wave that has just been started, with the options' integrator.
void integrate(Wave& wave);

class PathRecorder;

/// The path tracer alone. Each vertex takes one light sample (next-event estimation) and one BSDF
/// sample, combined by multiple importance sampling.
void trace_paths(Wave& wave, PathRecorder* recorder = nullptr);

}  // namespace pluck::renderer
