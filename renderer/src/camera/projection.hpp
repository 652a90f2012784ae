// Perspective and orthographic cameras with a thin lens, in the form that generates rays.
#pragma once

#include <pluck/scenes/scene.hpp>

namespace pluck::renderer {

/// A camera, for rays through points given in pixels from the picture's top left corner.
struct CameraProjection {
    Vec3f eye, forward;
    /// The point at (x, y) is `corner + x * right + y * down`: a direction one unit deep, or an
    /// offset from the eye if the camera is orthographic.
    Vec3f corner, right, down;
    bool orthographic = false;
    /// Two radii of the aperture, at right angles.
    Vec3f aperture_x, aperture_y;
    float focus_distance = 1;
    float near_clip = 0;
};

/// Where in its pixel a sample lies.
enum class PixelPattern {
    scrambled,  ///< Sobol points, different in each pixel.
    regular,    ///< The same in each pixel, starting with its centre.
};

/// `fov` is in degrees.
double tan_half_fov(double fov);

/// `camera` must be valid, and `origin` is the tree's.
CameraProjection make_projection(const Camera& camera, Vec3d origin, int width, int height);

}  // namespace pluck::renderer
