// Settles the camera, the lights and the ground of a render.
#pragma once

#include <optional>

#include <pluck/renderer/renderer.hpp>

#include "camera/projection.hpp"
#include "integrators/ground.hpp"
#include "lights/lighting.hpp"

namespace pluck::renderer {

struct Setup {
    Camera camera;
    CameraProjection projection;
    SetupChoices choices;
    Lighting lighting;
    std::optional<Ground> ground;
};

/// `options` must be resolved. Throws InputError for a camera that makes no sense.
Setup choose_setup(const World& world, const RenderOptions& options);

}  // namespace pluck::renderer
