// Scenes as release 1.0 read them, before the faces of STL and PLY files had materials.
#pragma once

#include <optional>

#include <pluck/scenes/scene.hpp>

namespace pluck::renderer {

/// A copy in which such faces have their file's default material, or nothing if there are none.
std::optional<Scene> without_face_materials(const Scene& scene);

}  // namespace pluck::renderer
