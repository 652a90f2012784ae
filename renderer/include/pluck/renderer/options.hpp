// What to render, and how.
#pragma once

#include <cstdint>
#include <optional>

#include <pluck/accel/ray_tree.hpp>
#include <pluck/scenes/scene.hpp>

namespace pluck {

/// A rectangle of pixels. The picture's top left pixel is (0, 0).
struct PixelRect {
    int x = 0, y = 0, width = 0, height = 0;

    friend bool operator==(const PixelRect&, const PixelRect&) = default;
};

/// Changes to the scene's camera, or to the automatic one if it has none. The members mean what
/// `Camera`'s do.
struct CameraOptions {
    std::optional<Vec3d> eye, look_at, up;
    std::optional<double> fov, orthographic_height, aperture, focus_distance;
};

/// Where the camera stands, unless `CameraOptions::eye` says.
enum class ViewChoice {
    automatic,  ///< The scene's camera. Without one, outside, unless it is plainly an interior.
    outside,
    inside,
};

enum class LightChoice {
    /// A model that its own light leaves dark gets the studio, unless it has an environment or
    /// `CameraOptions::eye` is given. Any other scene with no light at all gets the default lights.
    automatic,
    scene,   ///< The scene's own light alone, even if it has none.
    studio,  ///< The studio, as well as the scene's own light.
};

enum class Denoiser {
    automatic,  ///< `oidn` if its library is found, and otherwise `builtin`.
    builtin,    ///< Gives the same bits for any threads and instruction set.
    oidn,       ///< Intel Open Image Denoise, loaded at run time.
};

/// Whatever is left empty takes the value that the scene suggests, or else a default.
struct RenderOptions {
    /// The most samples in a pixel, and the most scatterings in a path.
    static constexpr int max_spp = 1 << 24, bounce_limit = 1024;

    /// The size of the whole picture. If only one is given, the other follows the camera's shape.
    std::optional<int> width, height;
    /// Samples per pixel. It says where to stop, and changes no sample. From 1 to `max_spp`.
    std::optional<int> spp;
    std::optional<Integrator> integrator;
    /// Scatterings per path: 1 is direct light, and 0 shows only emitted light.
    std::optional<int> max_bounces;
    /// Chooses the noise. Renders with different seeds are independent.
    std::uint32_t seed = 0;

    CameraOptions camera;
    /// The part of the picture to render. Its pixels equal those of the whole picture.
    std::optional<PixelRect> crop;
    /// The most that a light may add to a channel of a sample after two or more scatterings. It
    /// removes fireflies, and darkens the picture. Positive; if empty, there is no limit.
    std::optional<float> clamp;
    /// How far away a surface still occludes, in scene units, for `Integrator::ao`. Positive.
    std::optional<float> ao_distance;
    /// Whether the background is left out, so that alpha is the share of a pixel that is covered.
    bool transparent = false;
    /// Whether the film also gathers albedo, normal and depth.
    bool guides = false;

    /// Changes the time and memory taken, never the picture.
    RayTreeOptions tree;

    ViewChoice view = ViewChoice::automatic;
    LightChoice lights = LightChoice::automatic;
    /// Whether the subject stands on a floor that shows nothing but its shadow.
    bool ground = false;

    /// By default a box. Samples are spread as it says, and each counts for its own pixel alone.
    std::optional<PixelFilter> filter;

    /// Whether the film also gathers what tells each pixel's variance.
    bool variance = false;
    /// Makes `pluck::render` stop each tile once its estimated relative error is under this, which
    /// is positive. The error is the root of `ImageDifference::relative_mse` against the converged
    /// picture, at the metered exposure. `spp` is then only a limit, by default `max_spp`. It
    /// implies `variance`, and changes no sample.
    std::optional<float> noise;
    /// Makes `pluck::render` denoise its picture. It implies `guides` and `variance`.
    std::optional<Denoiser> denoiser;

    /// Whether the path tracer learns from pilot paths where the light is, in scenes where that
    /// pays. It changes the noise, and not the picture that the samples converge to.
    bool guiding = true;
};

}  // namespace pluck
