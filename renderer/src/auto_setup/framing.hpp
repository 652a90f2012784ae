// The camera: the scene's, the user's, or one chosen so that the first picture is a good one.
#pragma once

#include <pluck/renderer/options.hpp>

#include "world/world.hpp"

namespace pluck::renderer {

struct Framing {
    Camera camera;
    /// `automatic` if the camera is the scene's or the options'.
    ViewChoice view = ViewChoice::automatic;
};

/// `options` must be resolved. Throws InputError for a camera that makes no sense.
Framing choose_camera(const World& world, const RenderOptions& options);

}  // namespace pluck::renderer
