#include "proximity/picture.hpp"

#include <algorithm>
#include <cmath>

#include <pluck/output/image_file.hpp>
#include <pluck/renderer/renderer.hpp>

#include "primitives/primitives.hpp"

namespace pluck::cli {
namespace {

enum Paint : std::uint32_t { paint_a, paint_b, paint_hit_a, paint_hit_b };

std::vector<Material> paints(float opacity) {
    return {{.base_color = {0.25f, 0.42f, 0.7f}, .opacity = opacity},
            {.base_color = {0.62f, 0.6f, 0.55f}, .opacity = opacity},
            {.base_color = {0.95f, 0.02f, 0.02f}},
            {.base_color = {1, 0.55f, 0}}};
}

Scene painted_meshes(const PictureContent& content) {
    Scene scene;
    scene.add({.mesh = content.a});
    if (content.b) scene.add({.mesh = *content.b}, content.pose_b);
    for (const Paint paint : {paint_a, paint_b}) {
        if (paint >= scene.shapes.size()) break;
        Shape& shape = scene.shapes[paint];
        shape.triangle_materials.assign(shape.mesh.triangles().size(), paint);
    }
    for (const auto [a, b] : content.pairs) {
        scene.shapes.front().triangle_materials[a] = paint_hit_a;
        scene.shapes.back().triangle_materials[b] = paint_hit_b;
    }
    return scene;
}

// The points that the picture is meant to show.
std::vector<Vec3d> points_of_interest(const PictureContent& content) {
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

Box3d placed_bounds(const Mesh& mesh, const Transform& pose) {
    const Box3f& box = mesh.bounds();
    return transformed({mesh.origin() + Vec3d(box.lower), mesh.origin() + Vec3d(box.upper)}, pose);
}

// Both meshes, unless one dwarfs the other: then the surroundings of the smaller.
Box3d region_to_show(const Scene& scene, const PictureContent& content,
                     const std::vector<Vec3d>& interest) {
    const Box3d whole = world_bounds(scene);
    if (!content.b) return whole;
    const Box3d a = placed_bounds(content.a, {}), b = placed_bounds(*content.b, content.pose_b);
    Box3d near = length(a.size()) < length(b.size()) ? a : b;
    for (const Vec3d& point : interest) near.extend(point);
    if (length(near.size()) == 0 || length(whole.size()) < 6 * length(near.size())) return whole;
    return {near.lower - near.size(), near.upper + near.size()};
}

struct Outlook {
    Vec3d towards_eye;
    double visible = 0;  // the share of the points of interest
};

Outlook best_outlook(const Scene& scene, const PictureContent& content,
                     const std::vector<Vec3d>& interest, double radius) {
    std::vector<Mesh> meshes;
    for (const Shape& shape : scene.shapes) meshes.push_back(shape.mesh);
    const RayTree tree(meshes, scene.instances);
    const Vec3d usual = normalize(Vec3d{0.5, 0.45, 1});
    Vec3d line;  // best seen from the side
    if (content.segment) line = (*content.segment)[1] - (*content.segment)[0];
    if (length(line) > 0) line = normalize(line);

    Outlook best{usual};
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
            2 + visible - 0.7 * std::abs(dot(direction, line)) + 0.08 * dot(direction, usual);
        if (score > best_score) best = {direction, visible};
        best_score = std::max(best_score, score);
    }
    return best;
}

void add_segment(Scene& scene, Vec3d from, Vec3d to, double thickness) {
    // Built at unit thickness, so that floats hold it wherever it is.
    const Vec3d end = (to - from) / thickness;
    scenes::MeshBuilder builder;
    builder.material = paint_hit_a;
    for (const Vec3d& center : {Vec3d{}, end}) scenes::add_sphere(builder, center, 2.2, 4);
    if (length(end) > 1) {
        const std::array<scenes::TubePoint, 2> path{{{{}, 1}, {end, 1}}};
        scenes::add_tube(builder, path, 16, scenes::TubeEnds::open);
    }
    scene.add(builder.take_shape(),
              {{thickness, 0, 0}, {0, thickness, 0}, {0, 0, thickness}, from});
}

// From a distance that fits the region's corners into a narrow view.
Camera camera_on(const Box3d& region, double radius, Vec3d back, const Size& size) {
    constexpr double fov = 24;
    const double half_height = std::tan(fov / 720 * scenes::full_turn);
    const double half_width = half_height * size.width / size.height;
    const Vec3d right = normalize(cross({0, 1, 0}, back)), up = cross(back, right);
    const Vec3d half = region.size() * 0.5;
    const double distance =
        std::max({dot(abs(right), half) / half_width, dot(abs(up), half) / half_height, radius}) +
        dot(abs(back), half);
    return {.eye = region.center() + back * distance, .look_at = region.center(), .fov = fov};
}

}  // namespace

void write_picture(const PictureArgs& args, const PictureContent& content) {
    Scene scene = painted_meshes(content);
    const std::vector<Vec3d> interest = points_of_interest(content);
    const Box3d region = region_to_show(scene, content, interest);
    const double radius = length(region.size()) > 0 ? length(region.size()) / 2 : 1;
    const Outlook outlook = best_outlook(scene, content, interest, radius);

    scene.materials = paints(outlook.visible < 0.25 ? 0.3f : 1);
    scene.camera = camera_on(region, radius, outlook.towards_eye, args.size);
    scene.environment = Environment{.color = {0.7f, 0.7f, 0.7f}};
    scene.lights.push_back({.type = LightType::sun,
                            .intensity = {1.6f, 1.6f, 1.6f},
                            .direction = -(outlook.towards_eye + Vec3d{0, 0.7, 0}),
                            .angular_diameter = 10});
    if (content.segment) {
        add_segment(scene, (*content.segment)[0], (*content.segment)[1], radius / 200);
    }
    const RenderOptions options{.width = args.size.width,
                                .height = args.size.height,
                                .spp = 32,
                                .max_bounces = 3,
                                .camera = args.camera};
    write_image(args.file, render(scene, options));
}

}  // namespace pluck::cli
