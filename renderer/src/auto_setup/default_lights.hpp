// Light for a scene that brings none.
#pragma once

#include <pluck/renderer/options.hpp>

#include "integrators/stages.hpp"
#include "lights/lighting.hpp"

namespace pluck::renderer {

/// The scene's own lights if it has any, emitters and environment included. Otherwise a graded sky
/// and a soft sun over the viewer's shoulder, with lamps too if the camera is indoors.
/// `options` must be resolved.
Rig choose_rig(const World& world, const Camera& camera, const Lens& lens,
               const RenderOptions& options);

}  // namespace pluck::renderer
