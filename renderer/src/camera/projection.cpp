#include "camera/projection.hpp"

#include <cmath>

#include "geometry/angles.hpp"

namespace pluck::renderer {

double tan_half_fov(double fov) {
    return std::tan(radians(fov / 2));
}

CameraProjection make_projection(const Camera& camera, Vec3d origin, int width, int height) {
    const Vec3d view_direction = camera.look_at - camera.eye, forward = normalize(view_direction);
    const Vec3d side = normalize(cross(forward, normalize(camera.up))), up = cross(side, forward);
    const Vec3d right = camera.mirrored ? -side : side;
    const bool orthographic = camera.orthographic_height > 0;
    const double pixel =
        (orthographic ? camera.orthographic_height : 2 * tan_half_fov(camera.fov)) / height;
    const Vec3d corner = (up * height - right * width) * (pixel / 2);
    return {.eye = Vec3f(camera.eye - origin),
            .forward = Vec3f(forward),
            .corner = Vec3f(orthographic ? corner : corner + forward),
            .right = Vec3f(right * pixel),
            .down = Vec3f(up * -pixel),
            .orthographic = orthographic,
            .aperture_x = Vec3f(right * camera.aperture),
            .aperture_y = Vec3f(up * camera.aperture),
            .focus_distance = static_cast<float>(
                camera.focus_distance > 0 ? camera.focus_distance : length(view_direction)),
            .near_clip = static_cast<float>(camera.near_clip)};
}

}  // namespace pluck::renderer
