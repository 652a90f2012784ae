// The emitters of a Mitsuba scene that belong to no shape.
#pragma once

#include <pluck/scenes/scene.hpp>

#include "formats/mitsuba/textures.hpp"

namespace pluck::mitsuba {

/// Fills the scene's lights and environment, once it has its materials. Throws InputError.
void read_emitters(const Plugin& root, Textures& textures, Scene& scene);

}  // namespace pluck::mitsuba
