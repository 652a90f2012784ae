// The lights, camera and settings of a JSON scene.
#include <limits>

#include "formats/json_scene/keys.hpp"
#include "formats/json_scene/quantities.hpp"
#include "formats/json_scene/sections.hpp"

namespace pluck::json_scene {

Light read_light(const json::Value& object) {
    const Names keys[] = {
        {"type", "intensity", "position", "range"},
        {"type", "intensity", "position", "direction", "inner_angle", "outer_angle", "range",
         "falloff"},
        {"type", "intensity", "direction", "angular_diameter", "visible"},
    };
    const std::size_t type = choice(object.at("type"), {"point", "spot", "sun"});
    check_keys(object, keys[type]);

    Light light{.type = static_cast<LightType>(type)};
    if (light.type != LightType::sun) light.position = read_vector(object.at("position"));
    if (const json::Value* value = object.find("intensity"))
        light.intensity = read_color(*value, largest);
    if (const json::Value* value = object.find("direction"))
        light.direction = read_direction(*value);
    read_number(object, "outer_angle", light.outer_angle, 0, 180);
    read_number(object, "inner_angle", light.inner_angle, 0, light.outer_angle);
    read_number(object, "angular_diameter", light.angular_diameter, 0, 179);
    read_number(object, "range", light.range, 0, largest);
    if (const json::Value* value = object.find("falloff")) {
        light.falloff = static_cast<SpotFalloff>(choice(*value, {"smooth", "linear"}));
    }
    if (const json::Value* value = object.find("visible")) light.visible = value->boolean();
    return light;
}

Camera read_camera(const json::Value& object) {
    check_keys(object, {"eye", "look_at", "up", "fov", "orthographic_height", "aperture",
                        "focus_distance", "near_clip", "mirrored"});
    Camera camera{.eye = read_vector(object.at("eye"))};
    if (const json::Value* value = object.find("look_at")) camera.look_at = read_vector(*value);
    const Vec3d forward = normalize(camera.look_at - camera.eye);
    if (!is_finite(forward)) object.fail("eye and look_at are the same point");

    const json::Value* up = object.find("up");
    if (up) camera.up = read_direction(*up);
    if (length(cross(forward, normalize(camera.up))) < 1e-6) {
        if (up) up->fail("it lies along the line of sight");
        camera.up = {0, 0, -1};
    }
    read_number(object, "fov", camera.fov, 1e-6, 179.9);
    read_number(object, "orthographic_height", camera.orthographic_height, 0, largest);
    read_number(object, "aperture", camera.aperture, 0, largest);
    read_number(object, "focus_distance", camera.focus_distance, 0, largest);
    read_number(object, "near_clip", camera.near_clip, 0, largest);
    if (const json::Value* value = object.find("mirrored")) camera.mirrored = value->boolean();
    return camera;
}

SuggestedSettings read_settings(const json::Value& object) {
    check_keys(object, {"size", "spp", "max_bounces", "integrator", "filter"});
    const auto count = [](const json::Value& value, int low, int high) {
        return static_cast<int>(value.integer(low, high));
    };
    constexpr int most = std::numeric_limits<int>::max();
    SuggestedSettings settings;
    if (const json::Value* size = object.find("size")) {
        settings.width = count(size->tuple(2)[0], 1, max_image_side);
        settings.height = count(size->tuple(2)[1], 1, max_image_side);
        blaming(*size, [&] { check_image_size(*settings.width, *settings.height); });
    }
    if (const json::Value* value = object.find("spp")) settings.spp = count(*value, 1, most);
    if (const json::Value* value = object.find("max_bounces"))
        settings.max_bounces = count(*value, 0, most);
    if (const json::Value* value = object.find("integrator")) {
        settings.integrator = static_cast<Integrator>(choice(*value, {"path", "whitted", "ao"}));
    }
    if (const json::Value* value = object.find("filter")) {
        settings.filter = static_cast<PixelFilter>(choice(*value, {"box", "tent", "gaussian"}));
    }
    return settings;
}

}  // namespace pluck::json_scene
