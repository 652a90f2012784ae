// Replacing or adjusting a scene's environment light.
#pragma once

#include <filesystem>
#include <optional>

#include <pluck/scenes/scene.hpp>

namespace pluck::scenes {

/// In degrees. The azimuth runs from -z (north) towards +x (east).
struct SunAngles {
    double elevation = 45, azimuth = 225;
};

struct EnvironmentOverride {
    /// At most one of these three is set.
    std::optional<SunAngles> sky;
    std::optional<Rgb> color;
    std::filesystem::path file;
    /// Multiplies the radiance.
    std::optional<float> scale;
    /// Added to the rotation about +y, in degrees.
    std::optional<double> rotation;
};

/// A sun that is `visible` is part of the environment, and is replaced, scaled and turned with it.
/// Returns false if there is a scale or rotation but no environment to apply it to. Throws
/// InputError for an image that cannot be read.
[[nodiscard]] bool override_environment(Scene& scene, const EnvironmentOverride& changes);

}  // namespace pluck::scenes
