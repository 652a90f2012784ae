// Sets of bodies to test on, and their answers by trying every pair.
#pragma once

#include <algorithm>
#include <vector>

#include <pluck/accel/body_set.hpp>

#include "accel/proximity/fixtures.hpp"

namespace pluck::test {

/// Cubes large and small, rings, a mesh far from its own zero, and one with no triangles, within
/// `spread` of `center`.
inline std::vector<Body> scattered_bodies(int count, double spread, Random& random,
                                          Vec3d center = {}, std::string_view preset = "wide") {
    const Vec3d offset{1e5, -2e5, 3e5};
    const std::vector<ProximityTree> trees{
        ProximityTree(loose_mesh(cube_faces(-1, 1)), preset),
        ProximityTree(loose_mesh(cube_faces(-0.1, 0.1)), preset),
        ProximityTree(loose_mesh(torus_faces(3)), preset),
        ProximityTree(loose_mesh(mapped(cube_faces(-1, 1), 0.3, offset)), preset),
        ProximityTree(Mesh(), preset)};
    std::vector<Body> bodies;
    for (int i = 0; i < count; ++i) {
        const std::size_t kind = i % 9 % trees.size();
        const Transform pose = shifted(center + random.in_cube(spread), random.rotation());
        bodies.push_back({trees[kind], kind == 3 ? pose * shifted(-offset) : pose});
    }
    return bodies;
}

/// What the queries of two meshes say of each pair that counts, in ascending order.
struct AllPairs {
    std::vector<BodyDistance> distances;
    std::vector<BodyPair> colliding;

    template <class Counts>
    AllPairs(std::span<const Body> a, std::span<const Body> b, const BodyOptions& options,
             const Counts& counts) {
        const ProximityOptions solid{.solid = options.solid};
        for (std::uint32_t i = 0; i < a.size(); ++i) {
            for (std::uint32_t j = 0; j < b.size(); ++j) {
                if (!counts(i, j) || std::ranges::count(options.ignored, BodyPair{i, j}) > 0)
                    continue;
                const auto& [tree_a, pose_a] = a[i];
                const auto& [tree_b, pose_b] = b[j];
                const double gap =
                    distance(tree_a, pose_a, tree_b, pose_b, {.options = solid}).distance;
                if (std::isfinite(gap)) distances.push_back({{i, j}, gap});
                const CollisionRequest request{.options = solid, .tolerance = options.tolerance};
                if (collide(tree_a, pose_a, tree_b, pose_b, request).collides)
                    colliding.push_back({i, j});
            }
        }
    }

    AllPairs(std::span<const Body> bodies, const BodyOptions& options)
        : AllPairs(bodies, bodies, options, std::less{}) {}

    bool collides(BodyPair pair) const { return std::ranges::binary_search(colliding, pair); }

    void check_any(std::optional<BodyPair> found) const {
        CHECK((found ? collides(*found) : colliding.empty()));
    }

    void check_nearest(const std::optional<BodyDistance>& found) const {
        REQUIRE(found.has_value() == !distances.empty());
        if (found) check_same(*found, std::ranges::min(distances, {}, &BodyDistance::distance));
    }

    void check_within(const std::vector<BodyDistance>& found, double clearance) const {
        std::vector<BodyDistance> wanted = distances;
        std::erase_if(wanted, [&](const BodyDistance& pair) {
            return pair.distance >= clearance && !collides(pair.bodies);
        });
        REQUIRE(found.size() == wanted.size());
        for (std::size_t i = 0; i < found.size(); ++i) check_same(found[i], wanted[i]);
    }

    /// All four queries, on one set or two.
    template <class... Sets>
    void check(double clearance, const BodyOptions& options, const Sets&... sets) const {
        check_any(any_collision(sets..., options));
        CHECK(colliding_pairs(sets..., options) == colliding);
        check_nearest(nearest_pair(sets..., options));
        check_within(pairs_within(sets..., clearance, options), clearance);
    }

private:
    static void check_same(const BodyDistance& found, const BodyDistance& wanted) {
        CHECK(found.bodies == wanted.bodies);
        CHECK(std::abs(found.distance - wanted.distance) <= 1e-13 * (1 + wanted.distance));
    }
};

}  // namespace pluck::test
