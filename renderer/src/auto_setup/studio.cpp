#include "auto_setup/studio.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "geometry/angles.hpp"

namespace pluck::renderer {
namespace {

/// In degrees. An azimuth of 0 is towards the viewer, and 90 to their right.
Vec3f viewer_direction(double azimuth, double elevation) {
    const double level = std::cos(radians(elevation));
    return Vec3f(Vec3d{std::sin(radians(azimuth)) * level, std::sin(radians(elevation)),
                       std::cos(radians(azimuth)) * level});
}

/// A brighter or darker patch of the sky, which gives metal and gloss something to mirror.
struct Softbox {
    Vec3f direction;
    float cos_radius;
    Vec3f radiance;
};

Vec3f studio_radiance(Vec3f direction) {
    // None is over three times the sky's mean, so light samples can all go to the key.
    static const std::array softboxes{
        Softbox{viewer_direction(65, 15), 0.75f, {0.17f, 0.18f, 0.2f}},     // fill
        Softbox{viewer_direction(160, 64), 0.82f, {0.27f, 0.275f, 0.29f}},  // rim
        // Upright faces mirror the lower sky. Two pale cards and a dark one set them off from the
        // part of it that is seen behind them.
        Softbox{viewer_direction(-56, -20), 0.9f, {0.2f, 0.2f, 0.2f}},
        Softbox{viewer_direction(120, -20), 0.9f, {0.09f, 0.095f, 0.105f}},
        Softbox{viewer_direction(0, -20), 0.85f, {-0.045f, -0.047f, -0.054f}}};
    // What is seen from a little above is dark, so that a pale model stands out, but not black.
    constexpr Vec3f zenith{0.17f, 0.18f, 0.2f}, horizon{0.15f, 0.16f, 0.185f},
        nadir{0.055f, 0.057f, 0.065f};
    const float rest = 1 - std::abs(direction.y);
    Vec3f radiance =
        horizon + ((direction.y > 0 ? zenith : nadir) - horizon) * (1 - rest * rest * rest);
    for (const auto& [center, cos_radius, peak] : softboxes) {
        const float t =
            std::clamp(2 * (dot(direction, center) - cos_radius) / (1 - cos_radius), 0.f, 1.f);
        radiance += peak * (t * t * (3 - 2 * t));
    }
    return radiance;
}

/// Whether the side of a box along the axes that is best seen faces to the viewer's right.
bool faces_right(const ViewBasis& viewer) {
    const Vec3f facing = abs(viewer.front);
    const int axis = facing.x == max_component(facing) ? 0 : facing.y > facing.z ? 1 : 2;
    return viewer.front[axis] * viewer.right[axis] > 0.1f;
}

}  // namespace

AnalyticLights studio_lights(ViewBasis viewer) {
    if (faces_right(viewer)) viewer.right = -viewer.right;
    constexpr int columns = 64, rows = 32;
    EnvironmentLight sky{{1, 1, 1}, {}, columns, rows, viewer.right, viewer.up, viewer.front};
    for (int row = 0; row < rows; ++row) {
        for (int column = 0; column < columns; ++column) {
            sky.texels.push_back({studio_radiance(viewer_direction(
                360 - (column + 0.5) / columns * 360, 90 - (row + 0.5) / rows * 180))});
        }
    }
    const Vec3f key = viewer_direction(-66, 42);
    const Vec3f towards_key = viewer.right * key.x + viewer.up * key.y + viewer.front * key.z;
    return {std::move(sky), {}, {{normalize(towards_key), {2.2f, 2.12f, 1.96f}, 0.25f}}};
}

}  // namespace pluck::renderer
