#include "auto_setup/framing.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include <pluck/error.hpp>

#include "auto_setup/exterior.hpp"
#include "auto_setup/interior.hpp"
#include "auto_setup/parts.hpp"
#include "auto_setup/up_axis.hpp"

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

struct ChosenView {
    Viewpoint viewpoint;
    ViewChoice choice;
};

/// The view of a room that lacks a wall, if the subject or a snug setting of it is one: straight in
/// through the opening, or from inside if it is so wide or deep that little would be seen that way.
std::optional<ChosenView> view_of_open_room(const World& world, const Subject& subject,
                                            const ViewBasis& basis, Lens lens, Lens wide,
                                            bool may_enter) {
    // One part alone is a bin or a shelf.
    if (subject.part_count + subject.backdrops.size() == 1) return {};
    Box3f setting = subject.bounds;
    for (const Box3f& backdrop : subject.backdrops) setting.extend(backdrop);
    const bool snug = max_component(setting.size()) < 6 * max_component(subject.bounds.size());
    const VisibilitySampler sampler(world, snug ? setting : subject.bounds);
    const std::vector<Vec3f> rooms = find_rooms(sampler, basis);
    if (rooms.size() < least_rooms_of_set) return {};
    const std::optional<Vec3f> side = open_side(sampler, basis, rooms);
    if (!side) return {};
    const Vec3f size = sampler.bounds().size();
    if (may_enter && max_component(size) > 2 * dot(size, abs(basis.up))) {
        return {{best_view(sampler, basis, rooms, wide), ViewChoice::inside}};
    }
    std::vector<Vec3f> points = subject.hull_points;
    if (sampler.bounds() != subject.bounds) add_corners(setting, points);
    return {{fit_in_view(points, sampler.bounds(), *side, basis.up, lens, 1), ViewChoice::outside}};
}

ChosenView choose_viewpoint(const World& world, const Subject& subject, const ViewBasis& basis,
                            const RenderOptions& options) {
    const double aspect = static_cast<double>(*options.width) / *options.height;
    const Lens normal{options.camera.fov.value_or(outdoor_fov), aspect},
        wide{options.camera.fov.value_or(indoor_fov), aspect};
    if (options.view != ViewChoice::inside) {
        const bool may_enter = options.view == ViewChoice::automatic;
        if (const auto view = view_of_open_room(world, subject, basis, normal, wide, may_enter)) {
            return *view;
        }
    }
    const VisibilitySampler sampler(world, subject.bounds);
    const bool is_scan = subject.part_count == 1 && !world.scene().up;
    const Viewpoint outside = outside_view(
        sampler, subject, is_scan ? orient_to_front(sampler, basis) : basis, normal, wide);
    if (options.view == ViewChoice::outside) return {outside, ViewChoice::outside};

    const std::vector<Vec3f> rooms = find_rooms(sampler, basis);
    const Viewpoint inside = best_view(sampler, basis, rooms, wide);
    if (options.view == ViewChoice::inside) return {inside, ViewChoice::inside};

    // A building has rooms, and more to see in them than on its outside: far more, if they are
    // bare.
    if (rooms.size() < least_rooms_of_building) return {outside, ViewChoice::outside};
    const bool furnished = has_interior_objects(sampler, rooms);
    const bool is_building =
        (furnished || subject.part_count > 1) &&
        sampler.visible_share(subject.details, inside, basis.up) >
            (furnished ? 1.f : 3.f) * sampler.visible_share(subject.details, outside, basis.up);
    if (is_building) return {inside, ViewChoice::inside};
    return {outside, ViewChoice::outside};
}

Framing automatic_camera(const World& world, const RenderOptions& options) {
    if (VisibilitySampler(world).size() == 0) return {};
    const Subject subject = find_subject(world);
    const std::optional<Vec3d> stated_up = options.camera.up ? options.camera.up : world.scene().up;
    const ViewBasis basis = basis_for(stated_up ? *stated_up : guess_up(world, subject));
    const auto [view, choice] = choose_viewpoint(world, subject, basis, options);
    const Vec3d origin = world.geometry().tree().origin();
    return {{origin + Vec3d(view.eye), origin + Vec3d(view.target), Vec3d(basis.up), view.lens.fov},
            choice};
}

/// Whether a camera sees nothing, or little but the insides of surfaces. Modelling programs export
/// their default camera, wherever the model has grown to.
bool is_lost(const World& world, const Camera& camera, const RenderOptions& options) {
    constexpr int rows = 48;
    const int columns = std::clamp(rows * *options.width / *options.height, 1, 4 * rows);
    const CameraProjection projection =
        make_projection(camera, world.geometry().tree().origin(), columns, rows);
    std::vector<Ray> rays;
    for (int y = 0; y < rows; ++y) {
        for (int x = 0; x < columns; ++x) {
            const Vec3f point = projection.corner +
                                projection.right * (static_cast<float>(x) + 0.5f) +
                                projection.down * (static_cast<float>(y) + 0.5f);
            // Either direction is one unit deep.
            rays.push_back({.origin = projection.eye + (projection.orthographic ? point : Vec3f{}),
                            .t_min = projection.near_clip,
                            .direction = projection.orthographic ? projection.forward : point});
        }
    }
    const std::vector<VisibilitySample> samples = VisibilitySampler(world).cast(rays);
    const auto hits = std::ranges::count_if(samples, &VisibilitySample::hit);
    const auto insides = std::ranges::count_if(samples, [](const VisibilitySample& sample) {
        return sample.hit && !sample.front() && !sample.glass;
    });
    return hits == 0 || insides * 100 > std::ssize(samples) * 98;
}

/// The camera before the options change it. An eye alone looks at the middle of the scene.
Framing base_camera(const World& world, const RenderOptions& options) {
    const Scene& scene = world.scene();
    const std::optional<Vec3d>& eye = options.camera.eye;
    if (scene.camera && options.view == ViewChoice::automatic) {
        const bool may_be_lost = scene.kind == SceneKind::model && !eye && !options.camera.look_at;
        if (!may_be_lost || !is_lost(world, *scene.camera, options)) return {*scene.camera};
    }
    if (!eye) return automatic_camera(world, options);
    const Box3f& bounds = world.geometry().bounds();
    const Vec3d middle =
        world.geometry().tree().origin() + Vec3d(bounds.empty() ? Vec3f{} : bounds.center());
    return {{.look_at = middle == *eye ? middle - Vec3d{0, 0, 1} : middle,
             .up = scene.up.value_or(Camera{}.up)}};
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
    // The near plane was set for the distance that the camera had.
    if (options.eye && *options.eye != camera.eye) camera.near_clip = 0;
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

Framing choose_camera(const World& world, const RenderOptions& options) {
    check_optics(overridden(world.scene().camera.value_or(Camera{}), options.camera));
    const Framing base = base_camera(world, options);
    Camera camera = overridden(base.camera, options.camera);

    const Vec3d view_direction = camera.look_at - camera.eye;
    if (!is_direction(view_direction)) {
        throw InputError("the camera's eye and look-at must be finite and differ");
    }
    if (max_component(abs(camera.eye - world.geometry().tree().origin())) > 1e20) {
        throw InputError("the camera's eye must be within 1e20 of the scene");
    }
    if (parallel(view_direction, camera.up)) {
        if (options.camera.up)
            throw InputError("the camera's up must not lie along its line of sight");
        camera.up = -Vec3d(basis_for(camera.up).front);
    }
    return {camera, base.view};
}

}  // namespace pluck::renderer
