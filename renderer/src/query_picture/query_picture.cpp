#include <pluck/internal/query_picture.hpp>

#include <utility>

#include <pluck/internal/primitives.hpp>

#include "query_picture/view.hpp"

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

// Both meshes, unless one dwarfs the other: then the surroundings of the smaller.
std::vector<Vec3d> points_to_frame(const QueryPicture& content,
                                   const std::vector<Vec3d>& interest) {
    std::vector<Vec3d> whole = world_vertices(content.a, {});
    if (!content.b) return whole;
    std::vector<Vec3d> near = world_vertices(*content.b, content.pose_b);
    if (diagonal_of(whole) < diagonal_of(near)) std::swap(whole, near);
    near.insert(near.end(), interest.begin(), interest.end());
    return whole_or_surroundings(std::move(whole), std::move(near));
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
    const Vec3d line = content.segment ? (*content.segment)[1] - (*content.segment)[0] : Vec3d{};
    const View view = choose_view(scene, points_to_frame(content, interest), interest, line);
    // A triangle that crosses a surface is half hidden, and at most half a contour faces the eye.
    const bool hidden = !interest.empty() && view.visible < 0.15;
    scene.materials = query_materials(hidden ? 0.35f : 1);
    if (content.segment && content.draw_segment) {
        add_segment(scene, (*content.segment)[0], (*content.segment)[1], view.radius / 200);
    }
    return render_view(std::move(scene), view, width, height, camera);
}

}  // namespace pluck
