#include "auto_setup/framing.hpp"

#include <algorithm>
#include <cmath>

#include <pluck/error.hpp>

#include "auto_setup/exterior.hpp"
#include "auto_setup/interior.hpp"
#include "camera/projection.hpp"

namespace pluck::renderer {
namespace {

constexpr double outdoor_fov = 30, indoor_fov = 60;

bool is_direction(Vec3d v) {
    return is_finite(normalize(v)) && normalize(v) != Vec3d{};
}

bool parallel(Vec3d a, Vec3d b) {
    return length(cross(normalize(a), normalize(b))) < 1e-9;
}

/// Models with y up face +z, and those with z up face -y.
ViewBasis basis_for(Vec3d up_direction) {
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
    const VisibilitySampler sampler(world);
    if (sampler.size() == 0) return {};
    const auto camera = [&](Viewpoint view, const ViewBasis& basis, double fov) {
        const Vec3d origin = world.geometry().tree().origin();
        return Camera{origin + Vec3d(view.eye), origin + Vec3d(view.target), Vec3d(basis.up), fov};
    };
    const auto tangents = [&](double fov) {
        const double slope = tan_half_fov(options.fov.value_or(fov));
        return FovTangents{static_cast<float>(slope * aspect), static_cast<float>(slope)};
    };
    const bool multi_material = has_several_materials(world.scene());
    constexpr Vec3d y_up{0, 1, 0}, z_up{0, 0, 1};

    for (const Vec3d up : options.up ? std::vector{*options.up} : std::vector{y_up, z_up}) {
        const ViewBasis basis = basis_for(up);
        const std::vector<Vec3f> rooms = find_rooms(sampler, basis);
        if (rooms.empty()) continue;
        if (const auto side = multi_material ? open_side(sampler, basis) : std::nullopt) {
            return camera(fit_in_view(world, *side, basis.up, tangents(outdoor_fov)), basis,
                          outdoor_fov);
        }
        if (multi_material || has_interior_objects(sampler, rooms)) {
            return camera(best_view(sampler, basis, rooms, tangents(indoor_fov)), basis,
                          indoor_fov);
        }
    }
    const bool bare = !multi_material && is_untextured_mesh(world);
    ViewBasis basis = basis_for(options.up.value_or(bare && is_z_up(world) ? z_up : y_up));
    if (bare) basis = orient_to_front(sampler, basis);
    return camera(three_quarter_view(world, basis, tangents(outdoor_fov)), basis, outdoor_fov);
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
    camera.eye = options.eye.value_or(camera.eye);
    camera.look_at = options.look_at.value_or(camera.look_at);
    camera.up = options.up.value_or(camera.up);
    camera.fov = options.fov.value_or(camera.fov);
    camera.orthographic_height = options.orthographic_height.value_or(camera.orthographic_height);
    camera.aperture = options.aperture.value_or(camera.aperture);
    camera.focus_distance = options.focus_distance.value_or(camera.focus_distance);
    return camera;
}

}  // namespace

Camera choose_camera(const World& world, const CameraOptions& options, double aspect) {
    check_optics(overridden(world.scene().camera.value_or(Camera{}), options));
    Camera camera = overridden(base_camera(world, options, aspect), options);

    const Vec3d view_direction = camera.look_at - camera.eye;
    if (!is_direction(view_direction)) {
        throw InputError("the camera's eye and look-at must be finite and differ");
    }
    if (max_component(abs(camera.eye - world.geometry().tree().origin())) > 1e20) {
        throw InputError("the camera's eye must be within 1e20 of the scene");
    }
    if (parallel(view_direction, camera.up)) {
        if (options.up) throw InputError("the camera's up must not lie along its line of sight");
        camera.up = -Vec3d(basis_for(camera.up).front);
    }
    return camera;
}

}  // namespace pluck::renderer
