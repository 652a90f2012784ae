// The light that a model is shown in when it brings too little of its own.
#pragma once

#include "auto_setup/viewpoint.hpp"
#include "lights/lighting.hpp"

namespace pluck::renderer {

/// A raking key light on the model's broad side, and a dim sky with a fill and a rim light in it.
/// Faces that turn different ways get different shades, and none of a white model burns out.
AnalyticLights studio_lights(ViewBasis viewer);

}  // namespace pluck::renderer
