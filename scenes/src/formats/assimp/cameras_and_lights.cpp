#include "formats/assimp/cameras_and_lights.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>
#include <span>

#include "formats/assimp/import.hpp"

namespace pluck::scenes {
namespace {

constexpr double degrees_per_radian = 180 / std::numbers::pi;

std::optional<Camera> imported_camera(const aiCamera& source, const Transform& to_world) {
    Camera camera{.eye = to_world.point(to_vec(source.mPosition)),
                  .up = normalize(to_world.vector(to_vec(source.mUp)))};
    camera.look_at = camera.eye + normalize(to_world.vector(to_vec(source.mLookAt)));
    if (source.mAspect > 0 && std::isfinite(source.mAspect)) camera.aspect = source.mAspect;
    // Both importers give the whole angle, though aiCamera's comment says half.
    const double across = source.mHorizontalFOV;
    const double aspect = camera.aspect > 0 ? camera.aspect : 1;
    camera.fov = 2 * std::atan(std::tan(across / 2) / aspect) * degrees_per_radian;
    const bool has_view =
        across > 0 && across < std::numbers::pi && camera.fov > 0 && camera.fov < 180;
    const bool has_direction = is_finite(normalize(cross(camera.look_at - camera.eye, camera.up)));
    return has_view && has_direction ? std::optional(camera) : std::nullopt;
}

/// Exporters include the editor's default camera, which may stand within the model or miss it.
bool looks_at(const Camera& camera, const Box3d& bounds) {
    const Vec3d forward = normalize(camera.look_at - camera.eye);
    const Vec3d right = normalize(cross(forward, camera.up));
    const Vec3d middle = bounds.center() - camera.eye;
    const double half_height = dot(middle, forward) * std::tan(camera.fov / 2 / degrees_per_radian);
    const double half_width = half_height * (camera.aspect > 0 ? camera.aspect : 1);
    const bool is_outside = max_component(abs(middle) - bounds.size() / 2) > 0;
    return is_outside && std::abs(dot(middle, right)) < half_width &&
           std::abs(dot(middle, cross(right, forward))) < half_height;
}

/// These lights have no unit, and most do not fade with distance: a white one shows a white surface
/// as white. Pluck's do fade, so each is made that strong at the middle of the model.
std::optional<Light> imported_light(const aiLight& source, const Transform& to_world,
                                    const Box3d& bounds) {
    if (source.mType == aiLightSource_AMBIENT) return std::nullopt;
    Light light{.position = to_world.point(to_vec(source.mPosition))};
    if (source.mType == aiLightSource_DIRECTIONAL || source.mType == aiLightSource_SPOT) {
        light.type = source.mType == aiLightSource_SPOT ? LightType::spot : LightType::sun;
        light.direction = normalize(to_world.vector(to_vec(source.mDirection)));
    }
    if (light.type == LightType::spot) {
        light.outer_angle = std::clamp(source.mAngleOuterCone / 2 * degrees_per_radian, 0.0, 180.0);
        light.inner_angle =
            std::clamp(source.mAngleInnerCone / 2 * degrees_per_radian, 0.0, light.outer_angle);
    }
    // A lamp in the very middle is judged from half way to the edge.
    const double distance =
        light.type == LightType::sun
            ? 1
            : std::max(length(light.position - bounds.center()), length(bounds.size()) / 4);
    const auto channel = [&](float color) {
        return static_cast<float>(
            std::clamp(color * std::numbers::pi * distance * distance, 0.0, 1e30));
    };
    const aiColor3D& color = source.mColorDiffuse;
    light.intensity = {channel(color.r), channel(color.g), channel(color.b)};
    const bool is_usable = std::isfinite(color.r + color.g + color.b) &&
                           std::isfinite(light.inner_angle + light.outer_angle) &&
                           is_finite(light.position) && is_finite(light.direction);
    return is_usable && light.intensity != Rgb{} ? std::optional(light) : std::nullopt;
}

}  // namespace

void add_camera_and_lights(const aiScene& imported, const NodeFrames& frames, Scene& scene) {
    if (imported.mNumCameras == 0 && imported.mNumLights == 0) return;
    const Box3d bounds = world_bounds(scene);
    for (const aiCamera* source : std::span(imported.mCameras, imported.mNumCameras)) {
        const auto frame = frames.find(source->mName.C_Str());
        // FBX keeps the editor's own views as "Producer Perspective", "Producer Top" and so on.
        if (scene.camera || frame == frames.end() || frame->first.starts_with("Producer "))
            continue;
        const std::optional<Camera> camera = imported_camera(*source, frame->second);
        if (camera && looks_at(*camera, bounds)) scene.camera = camera;
    }
    for (const aiLight* source : std::span(imported.mLights, imported.mNumLights)) {
        const auto frame = frames.find(source->mName.C_Str());
        if (frame == frames.end()) continue;
        const std::optional<Light> light = imported_light(*source, frame->second, bounds);
        if (light) scene.lights.push_back(*light);
    }
}

}  // namespace pluck::scenes
