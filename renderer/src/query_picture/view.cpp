#include "query_picture/view.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <pluck/internal/primitives.hpp>
#include <pluck/renderer/renderer.hpp>

namespace pluck::query_picture {
namespace {

Box3d bounds_of(const std::vector<Vec3d>& points) {
    Box3d box;
    for (const Vec3d& point : points) box.extend(point);
    return box;
}

// From a frame whose y is up, to the world.
Transform upright_frame(Vec3d up) {
    const Vec3d z = normalize(cross(std::abs(up.x) < 0.9 ? Vec3d{1, 0, 0} : Vec3d{0, 0, 1}, up));
    return {cross(up, z), up, z, {}};
}

// From a distance that fits the points into a narrow view, with a border.
Camera framing_camera(const View& chosen, int width, int height) {
    const std::vector<Vec3d>& points = chosen.framed;
    const Vec3d back = chosen.towards_eye;
    constexpr double fov = 24, filled = 0.9;
    const double half_height = filled * std::tan(fov / 720 * scenes::full_turn);
    const double half_width = half_height * width / height;
    const Vec3d right = normalize(cross(chosen.up, back));
    const Transform view{right, cross(back, right), back, points.front()}, to_view = inverse(view);
    Box3d seen;
    for (const Vec3d& point : points) seen.extend(to_view.point(point));
    double distance = 2 * chosen.radius;
    for (const Vec3d& point : points) {
        const auto [x, y, z] = to_view.point(point) - seen.center();
        distance =
            std::max({distance, z + std::abs(x) / half_width, z + std::abs(y) / half_height});
    }
    const Vec3d center = view.point(seen.center());
    return {.eye = center + back * distance, .look_at = center, .up = chosen.up, .fov = fov};
}

}  // namespace

double diagonal_of(const std::vector<Vec3d>& points) {
    return length(bounds_of(points).size());
}

std::vector<Vec3d> whole_or_surroundings(std::vector<Vec3d> whole, std::vector<Vec3d> near) {
    whole.insert(whole.end(), near.begin(), near.end());
    if (diagonal_of(near) == 0 || diagonal_of(whole) < 6 * diagonal_of(near)) return whole;
    const Vec3d center = bounds_of(near).center();
    for (Vec3d& point : near) point = center + (point - center) * 3.0;
    return near;
}

View choose_view(const Scene& scene, std::vector<Vec3d> framed, const std::vector<Vec3d>& interest,
                 Vec3d line) {
    std::vector<Mesh> meshes;
    meshes.reserve(scene.shapes.size());
    for (const Shape& shape : scene.shapes) meshes.push_back(shape.mesh);
    const RayTree tree(meshes, scene.instances);
    const Transform upright = upright_frame(normalize(scene.up.value_or(Vec3d{0, 1, 0})));
    const Vec3d usual = upright.vector(normalize(Vec3d{0.5, 0.45, 1}));
    if (length(line) > 0) line = normalize(line);

    const double diagonal = diagonal_of(framed), radius = diagonal > 0 ? diagonal / 2 : 1;
    View best{std::move(framed), radius, upright.y, usual};
    const Vec3d center = bounds_of(best.framed).center();
    constexpr double usual_distance = 4;  // in radii, of `framing_camera`
    double best_score = 0;
    constexpr int candidates = 200;
    for (int i = 0; i < candidates; ++i) {
        // A golden spiral, which stops short of the poles.
        const double y = 0.9 - 1.6 * i / candidates, ring = std::sqrt(1 - y * y),
                     turn = 2.39996 * i;
        const Vec3d direction = upright.vector({ring * std::cos(turn), y, ring * std::sin(turn)});
        const Vec3d eye = center + direction * (usual_distance * radius);
        const auto is_visible = [&](Vec3d point) {
            const auto clearance = static_cast<float>(radius / 500);
            return !tree.occluded(
                {Vec3f(point - tree.origin()), clearance, Vec3f(normalize(eye - point))});
        };
        const double visible = std::ranges::count_if(interest, is_visible) /
                               std::max(1.0, static_cast<double>(interest.size()));
        const double score =
            2 + visible - 0.7 * std::abs(dot(direction, line)) + 0.15 * dot(direction, usual);
        if (score <= best_score) continue;
        best_score = score;
        best.towards_eye = direction;
        best.visible = visible;
    }
    return best;
}

Image render_view(Scene scene, const View& view, int width, int height,
                  const CameraOptions& camera) {
    scene.camera = framing_camera(view, width, height);
    scene.environment = Environment{.color = {0.7f, 0.7f, 0.7f}};
    scene.lights.push_back({.type = LightType::sun,
                            .intensity = {1.6f, 1.6f, 1.6f},
                            .direction = -(view.towards_eye + view.up * 0.7),
                            .angular_diameter = 10});
    const bool is_see_through =
        std::ranges::any_of(scene.materials, [](const Material& m) { return m.opacity < 1; });
    const RenderOptions options{.width = width,
                                .height = height,
                                .spp = is_see_through ? 128 : 32,
                                .max_bounces = 3,
                                .camera = camera};
    return render(scene, options);
}

}  // namespace pluck::query_picture
