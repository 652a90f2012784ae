// All the shapes of a Mitsuba scene, with their groups and instances.
#pragma once

#include <pluck/scenes/scene.hpp>

#include "formats/mitsuba/material_table.hpp"
#include "formats/mitsuba/xml/document.hpp"

namespace pluck::mitsuba {

/// Fills the scene's shapes and instances. Throws InputError.
void read_shapes(const Document& document, Inputs& inputs, MaterialTable& materials, Scene& scene);

}  // namespace pluck::mitsuba
