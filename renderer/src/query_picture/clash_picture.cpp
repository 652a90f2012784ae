#include <pluck/internal/clash_picture.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <map>
#include <tuple>
#include <utility>
#include <vector>

#include <pluck/internal/primitives.hpp>

#include "query_picture/view.hpp"

namespace pluck {
namespace query_picture {
namespace {

/// Cool ones, so that the marks stand out.
constexpr std::array<Rgb, 4> part_colors{
    {{0.12f, 0.28f, 0.62f}, {0.1f, 0.45f, 0.2f}, {0.36f, 0.18f, 0.55f}, {0.08f, 0.45f, 0.5f}}};

/// The materials after those of `part_colors`.
constexpr std::uint32_t clear_part = part_colors.size(), touch_mark = clear_part + 1,
                        gap_mark = clear_part + 2;

std::vector<Material> clash_materials(bool see_through) {
    std::vector<Material> materials;
    materials.reserve(gap_mark + 1);
    for (const Rgb color : part_colors)
        materials.push_back({.base_color = color, .opacity = see_through ? 0.45f : 1});
    materials.push_back({.base_color = {0.4f, 0.39f, 0.37f}, .opacity = see_through ? 0.2f : 1});
    materials.push_back({.base_color = {0.85f, 0.01f, 0.01f}});
    materials.push_back({.base_color = {0.95f, 0.4f, 0}});
    return materials;
}

/// Greedy colouring: a part takes the first colour that no lower part it clashes with has.
std::vector<std::uint32_t> part_materials(std::size_t parts, std::span<const Clash> clashes) {
    std::vector<std::uint32_t> materials(parts, clear_part), taken(parts);
    const auto free_color = [&](std::uint32_t part) {
        return static_cast<std::uint32_t>(std::countr_one(taken[part]) % part_colors.size());
    };
    for (const Clash& clash : clashes) {
        materials[clash.part_a] = free_color(clash.part_a);
        taken[clash.part_b] |= 1u << materials[clash.part_a];
        materials[clash.part_b] = free_color(clash.part_b);
    }
    return materials;
}

std::vector<PartRun> runs_of(const Scene& scene) {
    std::vector<PartRun> runs = scene.part_runs;
    for (std::uint32_t i = 0; scene.part_runs.empty() && i < scene.instances.size(); ++i) {
        const Mesh& mesh = scene.shapes[scene.instances[i].mesh].mesh;
        runs.push_back({i, 0, static_cast<std::uint32_t>(mesh.triangles().size()), i});
    }
    return runs;
}

/// The scene's geometry alone. Instances that are painted alike still share a shape.
Scene painted(const Scene& scene, std::span<const PartRun> runs,
              std::span<const std::uint32_t> materials) {
    using Coats = std::vector<std::array<std::uint32_t, 3>>;
    std::map<std::pair<std::uint32_t, Coats>, std::uint32_t> shapes;
    Scene result;
    result.up = scene.up;
    for (auto run = runs.begin(); run != runs.end();) {
        const std::uint32_t instance = run->instance;
        Coats coats;
        for (; run != runs.end() && run->instance == instance; ++run)
            coats.push_back({run->begin, run->end, materials[run->part]});
        const auto& [source, transform] = scene.instances[instance];
        const auto [entry, is_new] =
            shapes.try_emplace({source, coats}, static_cast<std::uint32_t>(result.shapes.size()));
        result.instances.push_back({entry->second, transform});
        if (!is_new) continue;
        Shape& shape = result.shapes.emplace_back(Shape{.mesh = scene.shapes[source].mesh});
        shape.triangle_materials.assign(shape.mesh.triangles().size(), clear_part);
        for (const auto& [begin, end, material] : coats)
            std::fill_n(shape.triangle_materials.begin() + begin, end - begin, material);
    }
    return result;
}

std::vector<Box3d> part_boxes(const Scene& scene, std::span<const PartRun> runs) {
    std::vector<Box3d> boxes(part_count(scene));
    std::map<std::tuple<std::uint32_t, std::uint32_t, std::uint32_t>, Box3d> of_runs;
    for (const auto& [instance, begin, end, part] : runs) {
        const auto& [shape, transform] = scene.instances[instance];
        const Mesh& mesh = scene.shapes[shape].mesh;
        const auto [entry, is_new] = of_runs.try_emplace({shape, begin, end});
        for (std::uint32_t i = begin; is_new && i < end; ++i) {
            for (const Vec3f& corner : mesh.corners(i))
                entry->second.extend(mesh.origin() + Vec3d(corner));
        }
        if (begin < end) boxes[part].extend(transformed(entry->second, transform));
    }
    return boxes;
}

void add_corners(const Box3d& box, std::vector<Vec3d>& points) {
    for (int i = 0; i < 8 && !box.empty(); ++i) {
        points.push_back({(i & 1 ? box.upper : box.lower).x, (i & 2 ? box.upper : box.lower).y,
                          (i & 4 ? box.upper : box.lower).z});
    }
}

const Box3d& smaller_box(const Clash& clash, std::span<const Box3d> boxes) {
    const Box3d &a = boxes[clash.part_a], &b = boxes[clash.part_b];
    return length(a.size()) < length(b.size()) ? a : b;
}

View view_of_clashes(const Scene& scene, std::span<const Clash> clashes,
                     std::span<const Box3d> boxes) {
    std::vector<Vec3d> whole, near, interest;
    for (const Box3d& box : boxes) add_corners(box, whole);
    for (const Clash& clash : clashes) {
        add_corners(smaller_box(clash, boxes), near);
        near.insert(near.end(), {clash.point_a, clash.point_b});
    }
    for (std::size_t i = 0; i < clashes.size(); i += 1 + clashes.size() / 256)
        interest.push_back((clashes[i].point_a + clashes[i].point_b) / 2.0);
    if (whole.empty()) whole.emplace_back();
    return choose_view(scene, whole_or_surroundings(std::move(whole), std::move(near)), interest);
}

/// Instances of a unit ball in each colour, and of a unit rod along z.
void add_marks(Scene& scene, std::span<const Clash> clashes, std::span<const Box3d> boxes,
               double picture_radius) {
    const auto red_ball = static_cast<std::uint32_t>(scene.shapes.size());
    const std::uint32_t orange_ball = red_ball + 1, rod = red_ball + 2;
    for (const std::uint32_t shape : {red_ball, orange_ball, rod}) {
        scenes::MeshBuilder builder;
        builder.material = shape == red_ball ? touch_mark : gap_mark;
        const std::array<scenes::TubePoint, 2> path{{{{}, 0.45}, {{0, 0, 1}, 0.45}}};
        shape == rod ? scenes::add_tube(builder, path, 12, scenes::TubeEnds::open)
                     : scenes::add_sphere(builder, {}, 1, 4);
        scene.shapes.push_back(builder.take_shape());
    }
    // A few marks in a large scene must stand out, and many must not cover it.
    const double least_size =
        picture_radius / std::clamp(15 * std::sqrt(clashes.size()), 50.0, 200.0);
    for (const Clash& clash : clashes) {
        // Large enough to see, and if possible small enough not to hide its parts.
        const double size = std::clamp(length(smaller_box(clash, boxes).size()) / 10, least_size,
                                       picture_radius / 35);
        const auto add_ball = [&](std::uint32_t shape, Vec3d center) {
            scene.instances.push_back({shape, {{size, 0, 0}, {0, size, 0}, {0, 0, size}, center}});
        };
        add_ball(clash.distance == 0 ? red_ball : orange_ball, clash.point_a);
        const Vec3d across = clash.point_b - clash.point_a;
        if (length(across) < size / 4) continue;
        add_ball(orange_ball, clash.point_b);
        const Vec3d along = normalize(across), x = scenes::perpendicular(along) * size;
        scene.instances.push_back({rod, {x, cross(along, x), across, clash.point_a}});
    }
}

}  // namespace
}  // namespace query_picture

Image render_clash_picture(const Scene& scene, std::span<const Clash> clashes, int width,
                           int height, const CameraOptions& camera) {
    using namespace query_picture;
    const std::vector<PartRun> runs = runs_of(scene);
    const std::vector<Box3d> boxes = part_boxes(scene, runs);
    Scene shown = painted(scene, runs, part_materials(boxes.size(), clashes));
    const View view = view_of_clashes(shown, clashes, boxes);
    // Where parts touch, they hide most of the mark and all of their overlap.
    const bool any_touch = std::ranges::count(clashes, 0.0, &Clash::distance) > 0;
    shown.materials = clash_materials(any_touch || (!clashes.empty() && view.visible < 0.9));
    add_marks(shown, clashes, boxes, view.radius);
    return render_view(std::move(shown), view, width, height, camera);
}

}  // namespace pluck
