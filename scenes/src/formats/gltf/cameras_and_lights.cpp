#include "formats/gltf/cameras_and_lights.hpp"

#include <algorithm>
#include <numbers>

#include <fmt/format.h>

namespace pluck::gltf {
namespace {

double degrees(double radians) {
    return radians * 180 / std::numbers::pi;
}

/// Looser than `world_bounds`, but visits no vertex.
Box3d rough_bounds(const Scene& scene) {
    Box3d bounds;
    for (const auto& [shape, transform] : scene.instances) {
        const Mesh& mesh = scene.shapes[shape].mesh;
        const Box3d own{mesh.origin() + Vec3d(mesh.bounds().lower),
                        mesh.origin() + Vec3d(mesh.bounds().upper)};
        bounds.extend(transformed(own, transform));
    }
    return bounds;
}

/// What a light gives at the middle of the scene. A lamp that stands there is judged from the
/// scene's edge or, since a ground plane may reach far, from across a room.
double typical_irradiance(const Light& light, const Box3d& bounds) {
    if (light.type == LightType::sun) return max_component(light.intensity);
    constexpr double room_metres = 5;
    const double nearest = std::min(length(bounds.size()) / 2, room_metres);
    const double distance = std::max(length(light.position - bounds.center()), nearest);
    return max_component(light.intensity) / (distance * distance);
}

}  // namespace

std::optional<Camera> read_camera(const Asset& asset, int index, const Transform& to_world) {
    const tinygltf::Camera& source = asset.model().cameras[index];
    Camera camera{.eye = to_world.translation,
                  .look_at = to_world.translation - normalize(to_world.z),
                  .up = normalize(to_world.y)};
    bool is_usable = is_finite(normalize(cross(camera.look_at - camera.eye, camera.up)));
    if (source.type == "orthographic") {
        camera.orthographic_height = 2 * std::abs(source.orthographic.ymag);
        camera.aspect = std::abs(source.orthographic.xmag / source.orthographic.ymag);
        is_usable &= std::isfinite(camera.aspect + camera.orthographic_height);
    } else {
        camera.fov = degrees(source.perspective.yfov);
        camera.aspect = std::max(source.perspective.aspectRatio, 0.0);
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
    const bool is_known = light.type != LightType::sun || source.type == "directional";
    if (is_known && is_finite(light.position) && is_finite(normalize(light.direction)))
        return light;
    asset.warn(fmt::format("lights[{}] is left out, since {}", index,
                           is_known ? "it has no place or no direction" : "its type is unknown"));
    return std::nullopt;
}

void convert_light_units(const Asset& asset, Scene& scene) {
    // A white surface is shown white at an irradiance of pi.
    constexpr double too_bright = 100;
    constexpr float lumens_per_watt = 683;
    if (scene.lights.empty()) return;
    const Box3d bounds = rough_bounds(scene);
    const auto burns = [&](const Light& l) { return typical_irradiance(l, bounds) > too_bright; };
    if (std::ranges::none_of(scene.lights, burns)) return;
    for (Light& light : scene.lights) light.intensity = light.intensity / lumens_per_watt;
    asset.warn("its lights would burn the picture white, so they are divided by 683 lm/W");
}

}  // namespace pluck::gltf
