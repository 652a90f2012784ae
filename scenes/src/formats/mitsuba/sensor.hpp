// The sensor of a Mitsuba scene, with its film, filter and sampler.
#pragma once

#include <pluck/scenes/scene.hpp>

#include "formats/mitsuba/xml/inputs.hpp"

namespace pluck::mitsuba {

/// Sets the scene's camera and settings from the first sensor, once it has its shapes. Throws
/// InputError.
void read_sensor(const Plugin& root, Inputs& inputs, Scene& scene);

}  // namespace pluck::mitsuba
