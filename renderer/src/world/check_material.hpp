// The part of `check_scene` that concerns materials.
#pragma once

#include <pluck/scenes/material.hpp>

namespace pluck::renderer {

/// Whether each channel is finite and not negative.
bool is_radiometric(Rgb color);

/// Names a promise of material.hpp that the material or one of its parts breaks, or returns null.
const char* fault_in_material(const Material& material);

}  // namespace pluck::renderer
