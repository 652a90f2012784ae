#include <pluck/internal/query_picture.hpp>

#include <algorithm>
#include <cmath>

#include <pluck/internal/primitives.hpp>
#include <pluck/renderer/renderer.hpp>

namespace pluck {
namespace query_picture {
namespace {

enum MaterialId : std::uint32_t { material_a, material_b, contact_a, contact_b };

std::vector<Material> query_materials(float opacity) {
    return {{.base_color = {0.12f, 0.28f, 0.62f}, .opacity = opacity},
            {.base_color = {0.3f, 0.29f, 0.27f}, .opacity = opacity},
            {.base_color = {0.85f, 0.01f, 0.01f}},
            {.base_color = {0.95f, 0.4f, 0}}};
}

Scene query_scene(const QueryPicture& content) {
    Scene scene;
    scene.add({.mesh = content.a});
    if (content.b) scene.add({.mesh = *content.b}, content.pose_b);
    for (const MaterialId id : {material_a, material_b}) {
        if (id >= scene.shapes.size()) break;
        Shape& shape = scene.shapes[id];
        shape.triangle_materials.assign(shape.mesh.triangles().size(), id);
    }
    for (const auto [a, b] : content.pairs) {
        scene.shapes.front().triangle_materials[a] = contact_a;
        scene.shapes.back().triangle_materials[b] = contact_b;
    }
    return scene;
}

// The points that the picture is meant to show.
std::vector<Vec3d> points_of_interest(const QueryPicture& content) {
    std::vector<Vec3d> points;
    if (content.segment) {
        const auto [from, to] = *content.segment;
        for (int i = 0; i <= 8; ++i) points.push_back(from + (to - from) * (i / 8.0));
    }
    for (std::size_t i = 0; i < content.pairs.size(); i += 1 + content.pairs.size() / 256) {
        const auto [p, q, r] = content.a.corners(content.pairs[i].a);
        points.push_back(content.a.origin() + Vec3d(p + q + r) / 3.0);
    }
    return points;
}

std::vector<Vec3d> world_vertices(const Mesh& mesh, const Transform& pose) {
    std::vector<bool> used(mesh.vertices().size());
    for (const auto& [a, b, c] : mesh.triangles()) used[a] = used[b] = used[c] = true;
    std::vector<Vec3d> points;
    for (std::size_t i = 0; i < used.size(); ++i) {
        if (used[i]) points.push_back(pose.point(mesh.origin() + Vec3d(mesh.vertices()[i])));
    }
    return points;
}

Box3d bounds_of(const std::vector<Vec3d>& points) {
    Box3d box;
    for (const Vec3d& point : points) box.extend(point);
    return box;
}

double diagonal_of(const std::vector<Vec3d>& points) {
    return length(bounds_of(points).size());
}

// Both meshes, unless one dwarfs the other: then the surroundings of the smaller.
std::vector<Vec3d> points_to_frame(const QueryPicture& content,
                                   const std::vector<Vec3d>& interest) {
    std::vector<Vec3d> whole = world_vertices(content.a, {});
    if (!content.b) return whole;
    std::vector<Vec3d> near = world_vertices(*content.b, content.pose_b);
    if (diagonal_of(whole) < diagonal_of(near)) std::swap(whole, near);
    near.insert(near.end(), interest.begin(), interest.end());
    whole.insert(whole.end(), near.begin(), near.end());
    if (diagonal_of(near) == 0 || diagonal_of(whole) < 6 * diagonal_of(near)) return whole;
    const Vec3d center = bounds_of(near).center();
    for (Vec3d& point : near) point = center + (point - center) * 3.0;
    return near;
}

struct ScoredView {
    Vec3d towards_eye;
    double visible = 0;  // the share of the points of interest
};

ScoredView best_scored_view(const Scene& scene, const QueryPicture& content,
                            const std::vector<Vec3d>& interest, double radius) {
    std::vector<Mesh> meshes;
    meshes.reserve(scene.shapes.size());
    for (const Shape& shape : scene.shapes) meshes.push_back(shape.mesh);
    const RayTree tree(meshes, scene.instances);
    const Vec3d usual = normalize(Vec3d{0.5, 0.45, 1});
    Vec3d line;  // best seen from the side
    if (content.segment) line = (*content.segment)[1] - (*content.segment)[0];
    if (length(line) > 0) line = normalize(line);

    ScoredView best{usual};
    double best_score = 0;
    constexpr int candidates = 200;
    for (int i = 0; i < candidates; ++i) {
        // A golden spiral, which stops short of the poles.
        const double y = 0.9 - 1.6 * i / candidates, ring = std::sqrt(1 - y * y),
                     turn = 2.39996 * i;
        const Vec3d direction{ring * std::cos(turn), y, ring * std::sin(turn)};
        const auto is_visible = [&](Vec3d point) {
            const auto clearance = static_cast<float>(radius / 500);
            return !tree.occluded({Vec3f(point - tree.origin()), clearance, Vec3f(direction)});
        };
        const double visible = std::ranges::count_if(interest, is_visible) /
                               std::max(1.0, static_cast<double>(interest.size()));
        const double score =
            2 + visible - 0.7 * std::abs(dot(direction, line)) + 0.15 * dot(direction, usual);
        if (score > best_score) best = {direction, visible};
        best_score = std::max(best_score, score);
    }
    return best;
}

void add_segment(Scene& scene, Vec3d from, Vec3d to, double thickness) {
    // Built at unit thickness, so that floats hold it wherever it is.
    const Vec3d end = (to - from) / thickness;
    scenes::MeshBuilder builder;
    builder.material = contact_a;
    // In a narrow gap the balls are all that shows, and they sink into the surfaces.
    const double ball_radius = length(end) < 5 ? 5 : 2.2;
    for (const Vec3d& center : {Vec3d{}, end}) scenes::add_sphere(builder, center, ball_radius, 4);
    if (length(end) > 1) {
        const std::array<scenes::TubePoint, 2> path{{{{}, 1}, {end, 1}}};
        scenes::add_tube(builder, path, 16, scenes::TubeEnds::open);
    }
    scene.add(builder.take_shape(),
              {{thickness, 0, 0}, {0, thickness, 0}, {0, 0, thickness}, from});
}

// From a distance that fits the points into a narrow view, with a border.
Camera framing_camera(const std::vector<Vec3d>& points, double radius, Vec3d back, int width,
                      int height) {
    constexpr double fov = 24, filled = 0.9;
    const double half_height = filled * std::tan(fov / 720 * scenes::full_turn);
    const double half_width = half_height * width / height;
    const Vec3d right = normalize(cross({0, 1, 0}, back));
    const Transform view{right, cross(back, right), back, points.front()}, to_view = inverse(view);
    Box3d seen;
    for (const Vec3d& point : points) seen.extend(to_view.point(point));
    double distance = 2 * radius;
    for (const Vec3d& point : points) {
        const auto [x, y, z] = to_view.point(point) - seen.center();
        distance =
            std::max({distance, z + std::abs(x) / half_width, z + std::abs(y) / half_height});
    }
    const Vec3d center = view.point(seen.center());
    return {.eye = center + back * distance, .look_at = center, .fov = fov};
}

}  // namespace
}  // namespace query_picture

QueryPicture query_picture_at(const ProximityTree& a, const ProximityTree& b,
                              const Transform& pose_b, const ProximityOptions& options) {
    QueryPicture content{a.mesh(), b.mesh(), pose_b};
    content.pairs = collide(a, {}, b, pose_b, {.all_pairs = true}).pairs;
    if (content.pairs.empty()) {
        const DistanceResult gap = distance(a, {}, b, pose_b, {.options = options});
        content.segment = {gap.point_a, gap.point_b};
    }
    return content;
}

Image render_query_picture(const QueryPicture& content, int width, int height,
                           const CameraOptions& camera) {
    using namespace query_picture;
    Scene scene = query_scene(content);
    const std::vector<Vec3d> interest = points_of_interest(content);
    const std::vector<Vec3d> framed = points_to_frame(content, interest);
    const double diagonal = diagonal_of(framed), radius = diagonal > 0 ? diagonal / 2 : 1;
    const ScoredView view = best_scored_view(scene, content, interest, radius);
    // A triangle that crosses a surface is half hidden, and at most half a contour faces the eye.
    const bool hidden = !interest.empty() && view.visible < 0.15;

    scene.materials = query_materials(hidden ? 0.35f : 1);
    scene.camera = framing_camera(framed, radius, view.towards_eye, width, height);
    scene.environment = Environment{.color = {0.7f, 0.7f, 0.7f}};
    scene.lights.push_back({.type = LightType::sun,
                            .intensity = {1.6f, 1.6f, 1.6f},
                            .direction = -(view.towards_eye + Vec3d{0, 0.7, 0}),
                            .angular_diameter = 10});
    if (content.segment && content.draw_segment) {
        add_segment(scene, (*content.segment)[0], (*content.segment)[1], radius / 200);
    }
    const RenderOptions options{.width = width,
                                .height = height,
                                .spp = hidden ? 128 : 32,
                                .max_bounces = 3,
                                .camera = camera};
    return render(scene, options);
}

}  // namespace pluck
