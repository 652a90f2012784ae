#include "auto_setup/default_lights.hpp"

#include <algorithm>
#include <cmath>

#include "auto_setup/interior.hpp"
#include "integrators/pilot.hpp"

namespace pluck::renderer {
namespace {

/// Bright above and dark below, so that a pale model stands out when seen from a little above.
Sky graded_sky(const Bearings& bearings, float brightness) {
    constexpr int rows = 32;
    constexpr Vec3f zenith{0.72f, 0.78f, 0.9f}, horizon{0.2f, 0.22f, 0.26f},
        nadir{0.045f, 0.045f, 0.05f};
    Sky sky{Vec3f{1, 1, 1} * brightness, {}, 1, rows, bearings.right, bearings.up, bearings.front};
    for (int row = 0; row < rows; ++row) {
        const float height = 1 - (2 * static_cast<float>(row) + 1) / rows,
                    rest = 1 - std::abs(height);
        sky.texels.push_back(
            {horizon + ((height > 0 ? zenith : nadir) - horizon) * (1 - rest * rest * rest)});
    }
    return sky;
}

/// Moves a point away from what is near it, as a lamp close to a wall makes a hot spot.
Vec3f into_the_open(const Scout& scout, Vec3f point) {
    for (int step = 0; step < 6; ++step) {
        const Surroundings around = scout.surroundings(point);
        const Ray ray{.origin = point, .direction = around.away * around.elbow_room};
        const Sighting ahead = scout.look({&ray, 1})[0];
        point += ray.direction * (ahead.hit ? std::min(ahead.distance / 2, 1.f) : 1);
    }
    return point;
}

/// Lamps in the free space that the camera looks through, each as strong as its space is large.
std::vector<Emitter<One>> room_lamps(const Scout& scout, const Lens& lens, const Bearings& bearings,
                                     bool soft) {
    constexpr Vec3f warm_white{1, 0.95f, 0.86f};
    const Vec3f ahead = lens.forward + cross(bearings.right, lens.forward) * 0.1f;
    std::vector<Emitter<One>> lamps;
    for (const Sighting& sighting :
         scout.look_ahead(lens.eye, ahead, bearings.right * 0.6f, {}, 3, 1)) {
        const float depth = sighting.hit ? sighting.distance : scout.size() / 4;
        for (const float share : {0.1f, 0.45f, 0.8f}) {
            const Vec3f point =
                into_the_open(scout, lens.eye + sighting.ray.direction * (depth * share));
            const float room = scout.surroundings(point).elbow_room;
            const bool crowded = std::ranges::any_of(lamps, [&](const Emitter<One>& lamp) {
                return length(lamp.corner - point) < room;
            });
            if (crowded || !(room > 0)) continue;
            Emitter<One>& lamp = lamps.emplace_back(point_lamp(point, warm_white * (room * room)));
            if (!soft) continue;
            lamp.edge1 = bearings.right * (room / 4);
            lamp.edge2 = bearings.front * (room / 4);
        }
    }
    return lamps;
}

}  // namespace

Rig choose_rig(const World& world, const Camera& camera, const Lens& lens,
               const RenderOptions& options) {
    const Scene& scene = world.scene();
    if (options.integrator == Integrator::ao) return {};
    if (scene.environment || !scene.lights.empty() || has_area_lights(world))
        return scene_rig(world);

    const auto up = Vec3f(normalize(camera.up));
    const auto right = Vec3f(normalize(Vec3d(lens.right)));
    const Bearings bearings{right, up, cross(right, up)};
    const bool path = options.integrator == Integrator::path;
    const Scout scout(world);
    constexpr Vec3f sunlight{2.1f, 1.95f, 1.7f};
    if (scout.surroundings(lens.eye).open >= most_open_indoors) {
        const Vec3f shoulder = normalize(up * 0.9f - right * 0.75f + bearings.front * 0.6f);
        return {graded_sky(bearings, 1), {}, {{shoulder, sunlight, 0.25f}}};
    }

    // The lamps alone bring the room to a middle grey, and daylight adds what it can. Whitted's
    // sky shines through walls, so it is kept low.
    constexpr float middle_grey = 0.13f;
    Rig rig{.lamps = room_lamps(scout, lens, bearings, path)};
    const Lighting trial(world, rig, *options.integrator);
    const float brightness = typical_brightness({world, trial, lens, options});
    for (Emitter<One>& lamp : rig.lamps)
        lamp.color *= brightness > 0 ? middle_grey / brightness : 1;
    rig.sky = graded_sky(bearings, path ? 2 : 0.4f);
    rig.suns = {{normalize(up - right * 0.25f + bearings.front * 0.2f), sunlight * 2, 0.02f}};
    return rig;
}

}  // namespace pluck::renderer
