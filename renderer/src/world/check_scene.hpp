// A scene is plain data that anyone may have filled in, so it is checked before it is trusted.
#pragma once

#include <pluck/scenes/scene.hpp>

namespace pluck::renderer {

/// Throws InputError, naming the part and the cause, unless the shapes, materials, lights and
/// environment keep the promises of scene.hpp.
void check_scene(const Scene& scene);

}  // namespace pluck::renderer
