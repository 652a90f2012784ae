// Default lights for a scene that has none. Stored scenes and checkpoints rely on their values.
#pragma once

#include <pluck/renderer/options.hpp>

#include "auto_setup/viewpoint.hpp"
#include "lights/lighting.hpp"

namespace pluck::renderer {

/// Whether the scene has an environment, a light or an emitting triangle. An emission texture no
/// brighter than white is taken for decoration, except in another renderer's scene.
bool has_own_light(const Scene& scene);

/// Whether little of the sky can be seen from a point.
bool is_indoors(const World& world, Vec3f point);

/// A graded sky, and a soft sun over the viewer's shoulder.
AnalyticLights outdoor_lights(const ViewBasis& viewer);

/// Daylight, and point lights in the free space ahead that make the room middle grey. `options`
/// must be resolved.
AnalyticLights indoor_lights(const World& world, const CameraProjection& projection,
                             const ViewBasis& viewer, const RenderOptions& options);

}  // namespace pluck::renderer
