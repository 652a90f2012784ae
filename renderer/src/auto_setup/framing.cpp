#include "auto_setup/framing.hpp"

#include <algorithm>
#include <cmath>

#include <pluck/error.hpp>

#include "auto_setup/exterior.hpp"
#include "auto_setup/interior.hpp"
#include "geometry/angles.hpp"

namespace pluck::renderer {
namespace {

constexpr double outdoor_fov = 30, indoor_fov = 60;

bool is_direction(Vec3d v) {
    return is_finite(normalize(v)) && normalize(v) != Vec3d{};
}

bool parallel(Vec3d a, Vec3d b) {
    return length(cross(normalize(a), normalize(b))) < 1e-9;
}

double slope_of(double fov) {
    return std::tan(radians(fov / 2));
}

/// Models with y up face +z, and those with z up face -y.
Bearings bearings_for(Vec3d up_direction) {
    const auto up = Vec3f(normalize(up_direction));
    const Vec3f right =
        normalize(cross(up, std::abs(up.z) > 0.7f ? Vec3f{0, -up.z, 0} : Vec3f{0, 0, 1}));
    return {right, up, cross(right, up)};
}

bool has_several_materials(const Scene& scene) {
    return std::ranges::any_of(scene.shapes, [&](const Shape& shape) {
        const std::vector<std::uint32_t>& list = shape.triangle_materials;
        return shape.material != scene.shapes[0].material ||
               std::ranges::adjacent_find(list, std::not_equal_to()) != list.end();
    });
}

Camera automatic_camera(const World& world, const CameraOptions& options, double aspect) {
    const Scout scout(world);
    if (scout.size() == 0) return {};
    const auto camera = [&](Viewpoint view, const Bearings& bearings, double fov) {
        const Vec3d origin = world.geometry().tree().origin();
        return Camera{origin + Vec3d(view.eye), origin + Vec3d(view.target), Vec3d(bearings.up),
                      fov};
    };
    const auto slopes = [&](double fov) {
        const double slope = slope_of(options.fov.value_or(fov));
        return Slopes{static_cast<float>(slope * aspect), static_cast<float>(slope)};
    };
    const bool dressed = has_several_materials(world.scene());
    constexpr Vec3d y_up{0, 1, 0}, z_up{0, 0, 1};

    for (const Vec3d up : options.up ? std::vector{*options.up} : std::vector{y_up, z_up}) {
        const Bearings bearings = bearings_for(up);
        const std::vector<Vec3f> rooms = find_rooms(scout, bearings);
        if (rooms.empty()) continue;
        if (const auto side = dressed ? open_side(scout, bearings) : std::nullopt) {
            return camera(fit_in_view(world, *side, bearings.up, slopes(outdoor_fov)), bearings,
                          outdoor_fov);
        }
        if (dressed || furnished(scout, rooms)) {
            return camera(best_view(scout, bearings, rooms, slopes(indoor_fov)), bearings,
                          indoor_fov);
        }
    }
    const bool bare = !dressed && is_bare(world);
    Bearings bearings = bearings_for(options.up.value_or(bare && lies_on_z(world) ? z_up : y_up));
    if (bare) bearings = facing_its_front(scout, bearings);
    return camera(three_quarter_view(world, bearings, slopes(outdoor_fov)), bearings, outdoor_fov);
}

/// The camera before the options change it. An eye alone looks at the middle of the scene.
Camera base_camera(const World& world, const CameraOptions& options, double aspect) {
    if (world.scene().camera) return *world.scene().camera;
    if (!options.eye) return automatic_camera(world, options, aspect);
    const Box3f& bounds = world.geometry().bounds();
    const Vec3d middle =
        world.geometry().tree().origin() + Vec3d(bounds.empty() ? Vec3f{} : bounds.center());
    return {.look_at = middle == *options.eye ? middle - Vec3d{0, 0, 1} : middle};
}

void check_optics(const Camera& camera) {
    if (!(camera.fov > 0 && camera.fov < 180) && !(camera.orthographic_height > 0)) {
        throw InputError("the field of view must be between 0 and 180 degrees");
    }
    if (!is_direction(camera.up)) throw InputError("the camera's up must be finite and not zero");
    for (const double size : {camera.orthographic_height, camera.aperture, camera.focus_distance}) {
        if (!(size >= 0 && size <= Mesh::max_coordinate)) {
            throw InputError(
                "the camera's orthographic height, aperture and focus distance must be from 0 to "
                "1e18");
        }
    }
}

Camera overridden(Camera camera, const CameraOptions& options) {
    if (options.fov) camera.orthographic_height = 0;
    return {options.eye.value_or(camera.eye),
            options.look_at.value_or(camera.look_at),
            options.up.value_or(camera.up),
            options.fov.value_or(camera.fov),
            options.orthographic_height.value_or(camera.orthographic_height),
            options.aperture.value_or(camera.aperture),
            options.focus_distance.value_or(camera.focus_distance),
            camera.aspect};
}

}  // namespace

Camera choose_camera(const World& world, const CameraOptions& options, double aspect) {
    check_optics(overridden(world.scene().camera.value_or(Camera{}), options));
    Camera camera = overridden(base_camera(world, options, aspect), options);

    const Vec3d gaze = camera.look_at - camera.eye;
    if (!is_direction(gaze)) {
        throw InputError("the camera's eye and look-at must be finite and differ");
    }
    if (max_component(abs(camera.eye - world.geometry().tree().origin())) > 1e20) {
        throw InputError("the camera's eye must be within 1e20 of the scene");
    }
    if (parallel(gaze, camera.up)) {
        if (options.up) throw InputError("the camera's up must not lie along its line of sight");
        camera.up = -Vec3d(bearings_for(camera.up).front);
    }
    return camera;
}

Lens make_lens(const Camera& camera, Vec3d origin, int width, int height) {
    const Vec3d gaze = camera.look_at - camera.eye, forward = normalize(gaze);
    const Vec3d right = normalize(cross(forward, normalize(camera.up))), up = cross(right, forward);
    const bool orthographic = camera.orthographic_height > 0;
    const double pixel =
        (orthographic ? camera.orthographic_height : 2 * slope_of(camera.fov)) / height;
    const Vec3d corner = (up * height - right * width) * (pixel / 2);
    return {.eye = Vec3f(camera.eye - origin),
            .forward = Vec3f(forward),
            .corner = Vec3f(orthographic ? corner : corner + forward),
            .right = Vec3f(right * pixel),
            .down = Vec3f(up * -pixel),
            .orthographic = orthographic,
            .aperture_x = Vec3f(right * camera.aperture),
            .aperture_y = Vec3f(up * camera.aperture),
            .focus_distance = static_cast<float>(camera.focus_distance > 0 ? camera.focus_distance
                                                                           : length(gaze))};
}

}  // namespace pluck::renderer
