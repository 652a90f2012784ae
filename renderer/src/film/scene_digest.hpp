// Hashes of a scene that stay comparable with those that release 1.0 stored.
#pragma once

#include <cstdint>

#include <pluck/scenes/scene.hpp>

namespace pluck::renderer {

/// The first three are those of release 1.0 for ever: they cover the members that it had, and no
/// others. So a reader keeps giving those members the values that 1.0 gave, unless it corrects
/// geometry or lights, and puts what it has learnt about shading into newer members.
struct SceneDigests {
    /// Of shapes, instances, materials and lights.
    std::uint64_t scene;
    std::uint64_t environment, camera;
    /// Of all the newer members. It is comparable only within one revision of the sampling.
    std::uint64_t shading;
};

/// Reads the scene in full. Names, files and warnings play no part.
SceneDigests digest_scene(const Scene& scene, const Camera& camera);

}  // namespace pluck::renderer
