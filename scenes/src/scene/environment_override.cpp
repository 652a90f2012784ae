#include <pluck/internal/environment_override.hpp>

#include <memory>

#include <pluck/output/image_file.hpp>

namespace pluck::scenes {

bool override_environment(Scene& scene, const EnvironmentOverride& changes) {
    if (changes.color) scene.environment = Environment{.color = *changes.color};
    if (!changes.file.empty()) {
        scene.environment =
            Environment{.image = std::make_shared<Image>(read_image(changes.file, scene.warnings))};
    }
    if (!changes.scale && !changes.rotation) return true;
    if (!scene.environment) return false;
    scene.environment->color *= changes.scale.value_or(1);
    scene.environment->rotation += changes.rotation.value_or(0);
    return true;
}

}  // namespace pluck::scenes
