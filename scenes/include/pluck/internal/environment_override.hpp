// Replacing or adjusting a scene's environment light.
#pragma once

#include <filesystem>
#include <optional>

#include <pluck/scenes/scene.hpp>

namespace pluck::scenes {

struct EnvironmentOverride {
    /// At most one of these two is set.
    std::optional<Rgb> color;
    std::filesystem::path file;
    /// Multiplies the radiance.
    std::optional<float> scale;
    /// Added to the rotation about +y, in degrees.
    std::optional<double> rotation;
};

/// Returns false if there is a scale or rotation but no environment to apply it to. Throws
/// InputError for an image that cannot be read.
[[nodiscard]] bool override_environment(Scene& scene, const EnvironmentOverride& changes);

}  // namespace pluck::scenes
