// The camera: the scene's, the user's, or one chosen so that the first picture is a good one.
#pragma once

#include <pluck/renderer/options.hpp>

#include "world/world.hpp"

namespace pluck::renderer {

/// `aspect` is the picture's width over its height. Throws InputError for a camera that makes no
/// sense.
Camera choose_camera(const World& world, const CameraOptions& options, double aspect);

}  // namespace pluck::renderer
