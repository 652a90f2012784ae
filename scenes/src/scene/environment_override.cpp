#include <pluck/internal/environment_override.hpp>

#include <memory>
#include <vector>

#include <pluck/output/image_file.hpp>

#include "sky/daylight.hpp"

namespace pluck::scenes {
namespace {

bool is_part_of_sky(const Light& light) {
    return light.type == LightType::sun && light.visible;
}

void replace_environment(Scene& scene, const EnvironmentOverride& changes) {
    std::erase_if(scene.lights, is_part_of_sky);
    Environment& environment = scene.environment.emplace(Environment{});
    if (changes.color) environment.color = *changes.color;
    if (!changes.file.empty())
        environment.image = std::make_shared<Image>(read_image(changes.file, scene.warnings));
    if (changes.sky) {
        const Daylight daylight{.to_sun = sky_direction(*changes.sky), .shows_ground = true};
        environment.image = bake_sky(daylight);
        scene.lights.push_back(sun_light(daylight, environment));
    }
}

}  // namespace

bool override_environment(Scene& scene, const EnvironmentOverride& changes) {
    if (changes.sky || changes.color || !changes.file.empty()) replace_environment(scene, changes);
    if (!changes.scale && !changes.rotation) return true;
    if (!scene.environment) return false;
    Environment& environment = *scene.environment;
    const Transform to_image = inverse(image_to_world(environment));
    environment.color *= changes.scale.value_or(1);
    environment.rotation += changes.rotation.value_or(0);
    for (Light& light : scene.lights) {
        if (!is_part_of_sky(light)) continue;
        light.intensity *= changes.scale.value_or(1);
        light.direction = (image_to_world(environment) * to_image).vector(light.direction);
    }
    return true;
}

}  // namespace pluck::scenes
