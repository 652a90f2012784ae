#include "auto_setup/default_lights.hpp"

#include <algorithm>
#include <cmath>

#include "auto_setup/interior.hpp"
#include "integrators/pilot.hpp"

namespace pluck::renderer {
namespace {

constexpr Vec3f sunlight{2.1f, 1.95f, 1.7f};

/// Bright above and dark below, so that a pale model stands out when seen from a little above.
EnvironmentLight gradient_sky(const ViewBasis& basis, float brightness) {
    constexpr int rows = 32;
    constexpr Vec3f zenith{0.72f, 0.78f, 0.9f}, horizon{0.2f, 0.22f, 0.26f},
        nadir{0.045f, 0.045f, 0.05f};
    EnvironmentLight sky{
        Vec3f{1, 1, 1} * brightness, {}, 1, rows, basis.right, basis.up, basis.front};
    for (int row = 0; row < rows; ++row) {
        const float height = 1 - (2 * static_cast<float>(row) + 1) / rows,
                    rest = 1 - std::abs(height);
        sky.texels.push_back(
            {horizon + ((height > 0 ? zenith : nadir) - horizon) * (1 - rest * rest * rest)});
    }
    return sky;
}

/// Moves a point away from what is near it, as a light close to a wall makes a hot spot.
Vec3f move_to_free_space(const VisibilitySampler& sampler, Vec3f point) {
    for (int step = 0; step < 6; ++step) {
        const Enclosure around = sampler.enclosure(point);
        const Ray ray{.origin = point, .direction = around.away * around.mean_distance};
        const VisibilitySample ahead = sampler.cast({&ray, 1})[0];
        point += ray.direction * (ahead.hit ? std::min(ahead.distance / 2, 1.f) : 1);
    }
    return point;
}

/// Point lights in the free space that the camera looks through, each as strong as its space is
/// large.
std::vector<Emitter<Scalar>> room_lamps(const VisibilitySampler& sampler,
                                        const CameraProjection& projection, const ViewBasis& basis,
                                        bool soft) {
    constexpr Vec3f warm_white{1, 0.95f, 0.86f};
    const Vec3f ahead = projection.forward + cross(basis.right, projection.forward) * 0.1f;
    std::vector<Emitter<Scalar>> punctual_lights;
    for (const VisibilitySample& sample :
         sampler.cast_grid(projection.eye, ahead, basis.right * 0.6f, {}, 3, 1)) {
        const float depth = sample.hit ? sample.distance : sampler.size() / 4;
        for (const float share : {0.1f, 0.45f, 0.8f}) {
            const Vec3f point = move_to_free_space(
                sampler, projection.eye + sample.ray.direction * (depth * share));
            const float room = sampler.enclosure(point).mean_distance;
            const bool crowded =
                std::ranges::any_of(punctual_lights, [&](const Emitter<Scalar>& punctual) {
                    return length(punctual.corner - point) < room;
                });
            if (crowded || !(room > 0)) continue;
            Emitter<Scalar>& punctual =
                punctual_lights.emplace_back(point_light(point, warm_white * (room * room)));
            if (!soft) continue;
            punctual.edge1 = basis.right * (room / 4);
            punctual.edge2 = basis.front * (room / 4);
        }
    }
    return punctual_lights;
}

}  // namespace

bool has_own_light(const Scene& scene) {
    if (scene.environment || !scene.lights.empty()) return true;
    const auto shines = [&](std::uint32_t index) {
        const Material& material = scene.materials[index];
        const bool may_decorate = material.emission_texture && scene.kind != SceneKind::imported;
        return max_component(material.emission) > (may_decorate ? 1.f : 0.f);
    };
    std::vector<bool> visited(scene.shapes.size());
    return std::ranges::any_of(scene.instances, [&](const MeshInstance& instance) {
        const Shape& shape = scene.shapes[instance.mesh];
        if (visited[instance.mesh] || shape.mesh.triangles().empty()) return false;
        visited[instance.mesh] = true;
        return shape.triangle_materials.empty()
                   ? shines(shape.material)
                   : std::ranges::any_of(shape.triangle_materials, shines);
    });
}

bool is_indoors(const World& world, Vec3f point) {
    return VisibilitySampler(world).enclosure(point).open < most_open_indoors;
}

AnalyticLights outdoor_lights(const ViewBasis& viewer) {
    const Vec3f key_direction =
        normalize(viewer.up * 0.9f - viewer.right * 0.75f + viewer.front * 0.6f);
    return {gradient_sky(viewer, 1), {}, {{key_direction, sunlight, 0.25f}}};
}

AnalyticLights indoor_lights(const World& world, const CameraProjection& projection,
                             const ViewBasis& viewer, const RenderOptions& options) {
    const bool path = options.integrator == Integrator::path;
    const VisibilitySampler sampler(world);
    // The point lights alone bring the room to a middle grey, and daylight adds what it can.
    // Whitted's sky shines through walls, so it is kept low.
    constexpr float middle_grey = 0.13f;
    AnalyticLights analytic{.punctual_lights = room_lamps(sampler, projection, viewer, path)};
    const Lighting trial = Lighting::for_trial(world, analytic, *options.integrator);
    const float brightness = typical_brightness({world, trial, projection, options});
    for (Emitter<Scalar>& punctual : analytic.punctual_lights)
        punctual.color *= brightness > 0 ? middle_grey / brightness : 1;
    analytic.sky = gradient_sky(viewer, path ? 2 : 0.4f);
    analytic.suns = {
        {normalize(viewer.up - viewer.right * 0.25f + viewer.front * 0.2f), sunlight * 2, 0.02f}};
    return analytic;
}

}  // namespace pluck::renderer
