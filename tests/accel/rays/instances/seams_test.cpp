#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "accel/rays/variants.hpp"
#include "support/random.hpp"

namespace pluck::test {
namespace {

// A square from `low` to `high`, which floats need not hold, as each wall of the unit cube.
struct InstancedRoom {
    InstancedRoom(double low, double high, const Transform& place) {
        const std::vector<Vec3d> corners{
            {low, low, 0}, {high, low, 0}, {high, high, 0}, {low, high, 0}};
        meshes.push_back(Mesh::from_positions(corners, {{0, 1, 2}, {0, 2, 3}}));
        for (int wall = 0; wall < 6; ++wall) {
            Transform map{{}, {}, {}, {}};
            map.x[wall % 3] = map.y[(wall + 1) % 3] = 1 / (high - low);
            map.z[(wall + 2) % 3] = 1;
            map = map * Transform{.translation = {-low, -low, wall < 3 ? 0.0 : 1.0}};
            instances.push_back({0, place * map});
        }
    }

    std::vector<Mesh> meshes;
    std::vector<MeshInstance> instances;
};

}  // namespace

TEST_CASE("no ray leaves a room of instances through an edge or corner") {
    Random random(162);
    const Transform tripled{{3, 0, 0}, {0, 3, 0}, {0, 0, 3}, {}};
    const Transform askew =
        random.rotation() * Transform{{7, 0, 0}, {1, -0.3, 0}, {0, 0, 2}, {5, 1, -9}};
    for (const Transform& place :
         {tripled, askew, Transform{.translation = {4e6, 0.1, 0}} * askew}) {
        const InstancedRoom room(place == tripled ? 0 : 0.1, place == tripled ? 1 : 0.8, place);
        const Vec3d origin = RayTree(room.meshes, room.instances).origin();
        std::vector<Ray> rays;
        for (int i = 0; i < 1024; ++i) {
            Vec3d target{1.0 * random.below(2), 1.0 * random.below(2), 1.0 * random.below(2)};
            if (i % 8 != 0) target[i % 3] = random.uniform();
            const Vec3f start(place.point(random.in_cube(0.45) + Vec3d{0.5, 0.5, 0.5}) - origin);
            rays.push_back(
                {.origin = start, .direction = Vec3f(place.point(target) - origin - Vec3d(start))});
        }
        const auto build = [&](const RayTreeOptions& options) {
            return RayTree(room.meshes, room.instances, options);
        };
        const std::vector<Hit> first = trace_every_way(build({}), rays);
        CHECK(std::ranges::count_if(
                  first, [](const Hit& hit) { return !(std::abs(hit.t - 1) < 1e-4); }) == 0);
        for_each_built_tree(
            build, [&](const RayTree& tree) { CHECK(trace_every_way(tree, rays) == first); });
    }
}

TEST_CASE("a real gap between instances stays open") {
    const Mesh square({{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}}, {{0, 1, 2}, {0, 2, 3}});
    const std::vector<MeshInstance> pair{{0, {.translation = {-1 - 5e-7, 0, 0}}},
                                         {0, {.translation = {5e-7, 0, 0}}}};
    const RayTree tree({&square, 1}, pair);
    CHECK_FALSE(tree.occluded({.origin = {0, 0.5f, 1}, .direction = {0, 0.1f, -1}}));
    CHECK(tree.occluded({.origin = {6e-7f, 0.5f, 1}, .direction = {0, 0.1f, -1}}));
}

}  // namespace pluck::test
