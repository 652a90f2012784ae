#include "auto_setup/setup.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "auto_setup/default_lights.hpp"
#include "auto_setup/framing.hpp"
#include "auto_setup/metering.hpp"
#include "auto_setup/studio.hpp"
#include "auto_setup/subject.hpp"

namespace pluck::renderer {
namespace {

CameraProjection projection_of(const World& world, const Camera& camera,
                               const RenderOptions& options) {
    return make_projection(camera, world.geometry().tree().origin(), *options.width,
                           *options.height);
}

Brightness brightness_under(AnalyticLights lights, const World& world, const Camera& camera,
                            const RenderOptions& options) {
    const Lighting trial = Lighting::for_trial(world, std::move(lights), *options.integrator);
    return measure_brightness({world, trial, projection_of(world, camera, options), options});
}

LightChoice choose_lights(const World& world, const Camera& camera, const RenderOptions& options) {
    if (options.integrator == Integrator::ao) return LightChoice::scene;
    if (options.lights != LightChoice::automatic) return options.lights;
    const Scene& scene = world.scene();
    const bool relit = scene.kind == SceneKind::model && !options.camera.eye && !scene.environment;
    if (!has_own_light(scene)) return relit ? LightChoice::studio : LightChoice::automatic;
    if (!relit) return LightChoice::scene;
    const Brightness own = brightness_under(scene_lights(world), world, camera, options);
    return is_left_dark(own, !scene.lights.empty()) ? LightChoice::studio : LightChoice::scene;
}

/// To a thousandth of the viewing distance or better, in few enough decimals to be typed.
Camera with_round_numbers(Camera camera, const CameraOptions& given) {
    const double decimals = 3 - std::floor(std::log10(length(camera.eye - camera.look_at)));
    const double power = std::pow(10.0, std::abs(decimals));
    const auto round = [&](Vec3d& point) {
        for (int axis = 0; axis < 3; ++axis) {
            const double x = point[axis];
            // Adding zero makes -0 into +0.
            point[axis] =
                (decimals > 0 ? std::round(x * power) / power : std::round(x / power) * power) +
                0.0;
        }
    };
    round(camera.eye);
    if (!given.look_at) round(camera.look_at);
    return camera;
}

/// The scene's own lights, and `added` times `gain`. The scene's sky takes the place of the other.
AnalyticLights with_scene_lights(const World& world, AnalyticLights added, float gain) {
    AnalyticLights lights = scene_lights(world);
    added.sky.color *= gain;
    if (!world.scene().environment) lights.sky = std::move(added.sky);
    for (const Sun& sun : added.suns) lights.suns.emplace_back(sun).irradiance *= gain;
    for (const Emitter<Scalar>& punctual : added.punctual_lights) {
        lights.punctual_lights.emplace_back(punctual).color *= gain;
    }
    return lights;
}

/// Indoors, the studio of a scene with no light is the default lights, and `choice` says so.
AnalyticLights make_lights(const World& world, const Camera& camera, const RenderOptions& options,
                           LightChoice& choice) {
    if (choice == LightChoice::scene) return scene_lights(world);
    const CameraProjection projection = projection_of(world, camera, options);
    const auto up = Vec3f(normalize(camera.up));
    const auto right = Vec3f(normalize(Vec3d(projection.right)));
    const ViewBasis viewer{right, up, cross(right, up)};
    const bool indoors = is_indoors(world, projection.eye);
    if (indoors && !has_own_light(world.scene())) choice = LightChoice::automatic;
    AnalyticLights added = indoors ? indoor_lights(world, projection, viewer, options)
                           : choice == LightChoice::studio ? studio_lights(viewer)
                                                           : outdoor_lights(viewer);
    if (choice == LightChoice::automatic) return added;
    const Brightness trial =
        brightness_under(with_scene_lights(world, added, 1), world, camera, options);
    return with_scene_lights(world, std::move(added), studio_gain(trial));
}

/// A scene's own camera may be tilted, so its up only says which axis is the world's.
Vec3f ground_normal(const Scene& scene, const Camera& camera, const CameraOptions& given) {
    if (given.up || scene.up) return Vec3f(normalize(given.up ? *given.up : *scene.up));
    const Vec3d size = abs(camera.up);
    const int axis = size.y == max_component(size) ? 1 : size.z >= size.x ? 2 : 0;
    Vec3f normal;
    normal[axis] = camera.up[axis] < 0 ? -1 : 1;
    return normal;
}

Ground make_ground(const World& world, const Lighting& lighting, Vec3f normal) {
    float level = std::numeric_limits<float>::infinity();
    for (const Vec3f point : find_subject(world).hull_points) {
        level = std::min(level, dot(point, normal));
    }
    // A little lower, so that a flat base shades the ground under it.
    const Box3f& bounds = world.geometry().bounds();
    const float rounding = 0x1p-20f * max_component(max(abs(bounds.lower), abs(bounds.upper)));
    return {lighting, normal, level - rounding};
}

}  // namespace

Setup choose_setup(const World& world, const RenderOptions& options) {
    auto [camera, view] = choose_camera(world, options);
    LightChoice lights = choose_lights(world, camera, options);
    // Under other lights the exact view may be that of a checkpoint from release 1.0.
    if (view == ViewChoice::outside && lights == LightChoice::studio) {
        camera = with_round_numbers(camera, options.camera);
    }
    Lighting lighting(world, make_lights(world, camera, options, lights), *options.integrator);
    std::optional<Ground> ground;
    if (options.ground && !world.geometry().bounds().empty()) {
        ground = make_ground(world, lighting, ground_normal(world.scene(), camera, options.camera));
    }
    return {camera,
            projection_of(world, camera, options),
            {view, lights},
            std::move(lighting),
            std::move(ground)};
}

}  // namespace pluck::renderer
