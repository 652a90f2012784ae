// Default lights for a scene that has none.
#pragma once

#include <pluck/renderer/options.hpp>

#include "camera/projection.hpp"
#include "lights/lighting.hpp"

namespace pluck::renderer {

/// Whether the scene has an environment, a light or an emitting triangle. An emission texture no
/// brighter than white is taken for decoration.
bool has_own_light(const Scene& scene);

/// The scene's own lights if it has any, emitters and environment included. Otherwise a graded sky
/// and a soft sun over the viewer's shoulder, with point lights too if the camera is indoors.
/// `options` must be resolved.
AnalyticLights choose_lights(const World& world, const Camera& camera,
                             const CameraProjection& projection, const RenderOptions& options);

}  // namespace pluck::renderer
