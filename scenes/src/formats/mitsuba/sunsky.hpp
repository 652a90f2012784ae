// Mitsuba's emitters "sunsky", "sun" and "sky".
#pragma once

#include <pluck/scenes/scene.hpp>

#include "formats/mitsuba/textures.hpp"

namespace pluck::mitsuba {

/// Gives the scene the sky as its environment, and the sun as a light. Throws InputError.
void read_sunsky(const Plugin& emitter, Textures& textures, Scene& scene);

}  // namespace pluck::mitsuba
