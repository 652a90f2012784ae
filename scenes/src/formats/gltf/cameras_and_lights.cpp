#include "formats/gltf/cameras_and_lights.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

namespace pluck::gltf {

std::optional<Camera> read_camera(const Asset& asset, int index, const Transform& to_world) {
    const tinygltf::Camera& source = asset.model().cameras[index];
    Camera camera{.eye = to_world.translation,
                  .look_at = to_world.translation - normalize(to_world.z),
                  .up = normalize(to_world.y)};
    bool is_usable = is_finite(normalize(cross(camera.look_at - camera.eye, camera.up)));
    if (source.type == "orthographic") {
        camera.orthographic_height = 2 * std::abs(source.orthographic.ymag);
        camera.aspect = std::abs(source.orthographic.xmag / source.orthographic.ymag);
        camera.near_clip = std::max(source.orthographic.znear, 0.0);
        is_usable &= std::isfinite(camera.aspect + camera.orthographic_height);
    } else {
        camera.fov = degrees(source.perspective.yfov);
        camera.aspect = std::max(source.perspective.aspectRatio, 0.0);
        camera.near_clip = std::max(source.perspective.znear, 0.0);
        is_usable &= camera.fov > 0 && camera.fov < 180;
    }
    if (is_usable) return camera;
    asset.warn(fmt::format("cameras[{}] is left out, since it has no view or no direction", index));
    return std::nullopt;
}

std::optional<Light> read_light(const Asset& asset, int index, const Transform& to_world) {
    const tinygltf::Light& source = asset.model().lights[index];
    const auto channel = [&](int c) {
        const double color = source.color.empty() ? 1 : source.color[c];
        return static_cast<float>(std::clamp(color * source.intensity, 0.0, 1e30));
    };
    Light light{.intensity = {channel(0), channel(1), channel(2)},
                .position = to_world.translation};
    if (source.type != "point") {
        light.type = source.type == "spot" ? LightType::spot : LightType::sun;
        light.direction = -normalize(to_world.z);
        light.outer_angle = std::clamp(degrees(source.spot.outerConeAngle), 0.0, 180.0);
        light.inner_angle = std::clamp(degrees(source.spot.innerConeAngle), 0.0, light.outer_angle);
    }
    if (light.type != LightType::sun) light.range = std::max(source.range, 0.0);
    const bool is_known = light.type != LightType::sun || source.type == "directional";
    if (is_known && is_finite(light.position) && is_finite(normalize(light.direction)))
        return light;
    asset.warn(fmt::format("lights[{}] is left out, since {}", index,
                           is_known ? "it has no place or no direction" : "its type is unknown"));
    return std::nullopt;
}

}  // namespace pluck::gltf
