#include "proximity/body_scenes.hpp"

#include <array>
#include <cmath>
#include <numbers>
#include <string>

#include <pluck/internal/primitives.hpp>
#include <pluck/scenes/load.hpp>

#include "proximity/workload.hpp"

namespace pluck::bench {
namespace {

// In metres, as ur_description has them.
struct Link {
    const char* file;
    Vec3d offset, axis;  // of its joint, in the frame of the link before
    Vec3d from, to;      // a tube of about its shape
    double radius;
};

constexpr std::array<Link, 6> ur5_links{{
    {"shoulder.stl", {0, 0, 0.089159}, {0, 0, 1}, {0, 0, -0.06}, {0, 0, 0.065}, 0.06},
    {"upperarm.stl", {0, 0.13585, 0}, {0, 1, 0}, {0, 0, -0.06}, {0, 0, 0.485}, 0.055},
    {"forearm.stl", {0, -0.1197, 0.425}, {0, 1, 0}, {0, 0, -0.055}, {0, 0, 0.43}, 0.04},
    {"wrist1.stl", {0, 0, 0.39225}, {0, 1, 0}, {0, 0.093, -0.055}, {0, 0.093, 0.045}, 0.038},
    {"wrist2.stl", {0, 0.093, 0}, {0, 0, 1}, {0, -0.055, 0.095}, {0, 0.045, 0.095}, 0.038},
    {"wrist3.stl", {0, 0, 0.09465}, {0, 1, 0}, {0, 0.048, 0}, {0, 0.082, 0}, 0.038},
}};

Transform moved_to(Vec3d place, Transform pose = {}) {
    pose.translation = place;
    return pose;
}

Mesh tube_mesh(Vec3d from, Vec3d to, double radius) {
    std::vector<scenes::TubePoint> path;
    for (int i = 0; i <= 8; ++i) path.push_back({from + (to - from) * (i / 8.0), radius});
    scenes::MeshBuilder builder;
    scenes::add_tube(builder, path, 24, scenes::TubeEnds::capped);
    return builder.take_mesh();
}

Mesh box_mesh(Vec3d half_size) {
    scenes::MeshBuilder builder;
    scenes::add_box(builder, {-half_size, half_size});
    return builder.take_mesh();
}

// A ball, a ring, a pipe, a carton and a plate, of 12 to 1,024 triangles and 0.1 to 0.4 across.
std::vector<Mesh> loose_parts() {
    scenes::MeshBuilder ball, ring;
    scenes::add_sphere(ball, {}, 0.05, 6);
    scenes::add_torus(ring, 0.06, 0.02, 32, 16);
    return {ball.take_mesh(), ring.take_mesh(), tube_mesh({0, 0, -0.2}, {0, 0, 0.2}, 0.015),
            box_mesh({0.06, 0.04, 0.03}), box_mesh({0.1, 0.06, 0.004})};
}

void add_fixture(BodyScene& scene, const Mesh& mesh, Vec3d place) {
    scene.bodies.push_back({scene.meshes.size(), moved_to(place)});
    scene.meshes.push_back(mesh);
}

void add_clutter(BodyScene& scene, scenes::SplitMix64& random) {
    const std::size_t first = scene.meshes.size();
    for (const Mesh& part : loose_parts()) scene.meshes.push_back(part);
    for (std::size_t count = 0; count < 200;) {
        const Vec3d place = random.in_cube() * Vec3d{1.2, 1.2, 1} + Vec3d{0, 0, 0.2};
        // The upper arm has room to turn, and the rest of the arm reaches in among the parts.
        if (length(place) < 0.6) continue;
        const std::size_t mesh = first + count++ % (scene.meshes.size() - first);
        scene.bodies.push_back({mesh, moved_to(place, random_rotation(random))});
    }
}

}  // namespace

BodyScene arm_in_cell(const std::filesystem::path& folder, int frames) {
    BodyScene scene{.moving = ur5_links.size()};
    for (const Link& link : ur5_links) {
        add_fixture(scene,
                    folder.empty() ? tube_mesh(link.from, link.to, link.radius)
                                   : load_mesh(folder / link.file),
                    {});
    }
    add_fixture(
        scene, folder.empty() ? tube_mesh({}, {0, 0, 0.021}, 0.07) : load_mesh(folder / "base.stl"),
        {});
    scene.ignored = {{0, 1}, {0, 6}, {1, 2}, {2, 3}, {3, 4}, {4, 5}};  // the joints
    add_fixture(scene, tube_mesh({0, 0, -0.8}, {0, 0, -0.005}, 0.07), {});
    add_fixture(scene, box_mesh({1.4, 1.4, 0.05}), {0, 0, -0.85});
    scenes::SplitMix64 random(2);
    add_clutter(scene, random);

    for (int frame = 0; frame < frames; ++frame) {
        Transform pose;
        for (const Link& link : ur5_links) {
            const double angle = random.between(-std::numbers::pi, std::numbers::pi);
            pose = pose * moved_to(link.offset, scenes::rotation_about(link.axis, angle));
            scene.poses.push_back(pose);
        }
    }
    return scene;
}

BodyScene drifting_crowd(int count, int frames) {
    BodyScene scene{.meshes = loose_parts(), .moving = static_cast<std::size_t>(count)};
    scenes::SplitMix64 random(3);
    std::vector<Transform> steps;
    for (std::size_t i = 0; i < scene.moving; ++i) {
        const Vec3d place = random.in_cube() * (0.12 * std::cbrt(count));
        scene.bodies.push_back({i % scene.meshes.size(), moved_to(place, random_rotation(random))});
        const Transform turn = scenes::rotation_about(random_rotation(random).x, 0.05);
        steps.push_back(moved_to(random.in_cube() * 0.01, turn));
    }
    for (std::size_t i = 0; i < scene.moving * frames; ++i) {
        const Transform before =
            i < scene.moving ? scene.bodies[i].pose : scene.poses[i - scene.moving];
        scene.poses.push_back(before * steps[i % scene.moving]);
    }
    return scene;
}

}  // namespace pluck::bench
