// Every preset, triangle test and instruction set against brute force.
#include <doctest/doctest.h>

#include <algorithm>

#include "accel/proximity/fixtures.hpp"
#include "support/isas.hpp"

namespace pluck::test {
namespace {

struct Encounter {
    Transform pose_a, pose_b;
    BruteForce expected;
};

// Two meshes under seeded poses. Those that are apart come again just short of contact, and just
// past it.
struct Encounters {
    Mesh a, b;
    double size;
    std::vector<Encounter> list;

    Encounters(const Mesh& first, const Mesh& second, double scale, int count, double spread = 2.2)
        : a(first), b(second), size(scale) {
        Random random(8);
        const ProximityTree tree_a(a), tree_b(b);
        for (int i = 0; i < count; ++i) {
            const Transform pose_a = shifted(random.in_cube(5 * size), random.rotation());
            const Vec3d offset = random.direction() * (random.uniform(0.1, 1) * spread * size);
            const Transform pose_b = shifted(pose_a.translation + offset, random.rotation());
            if (add(pose_a, pose_b) == 0) continue;
            const DistanceResult found = distance(tree_a, pose_a, tree_b, pose_b);
            const Vec3d step = found.point_a - found.point_b;
            for (const double beyond : {-1e-7, 1e-7}) {
                add(pose_a, shifted(step + normalize(step) * (beyond * size), pose_b));
            }
        }
    }

    double add(const Transform& pose_a, const Transform& pose_b) {
        list.push_back({pose_a, pose_b, brute_force(a, pose_a, b, pose_b)});
        return list.back().expected.distance;
    }

    void check_distance(const Encounter& at, const DistanceResult& found) const {
        const double tolerance = 1e-11 * std::max(size, found.distance / 100);
        REQUIRE(std::abs(found.distance - at.expected.distance) <= tolerance);
        REQUIRE((found.distance == 0) == !at.expected.pairs.empty());
        REQUIRE(std::abs(length(found.point_b - found.point_a) - found.distance) <= tolerance);
        REQUIRE(point_distance(world_triangle(a, at.pose_a, found.triangles.a), found.point_a) <=
                tolerance);
        REQUIRE(point_distance(world_triangle(b, at.pose_b, found.triangles.b), found.point_b) <=
                tolerance);
    }

    void check(const ProximityTree& tree_a, const ProximityTree& tree_b,
               const ProximityOptions& options = {}) const {
        for (const Encounter& at : list) {
            const auto& [pose_a, pose_b, expected] = at;
            check_distance(at, distance(tree_a, pose_a, tree_b, pose_b, {.options = options}));
            REQUIRE(collide(tree_a, pose_a, tree_b, pose_b, {true, options}).pairs ==
                    expected.pairs);
            const CollisionResult first = collide(tree_a, pose_a, tree_b, pose_b, {false, options});
            REQUIRE(first.collides == !expected.pairs.empty());
            REQUIRE(first.pairs.size() == first.collides);
            REQUIRE(std::ranges::includes(expected.pairs, first.pairs));
        }
    }

    void check(std::string_view preset) const {
        check(ProximityTree(a, preset), ProximityTree(b, preset));
    }
};

Encounters torus_and_rubble(double scale, int count, double spread = 2.2) {
    Random random(9);
    return {loose_mesh(mapped(torus_faces(7), scale)),
            loose_mesh(mapped(rubble_faces(120, random), scale)), scale, count, spread};
}

}  // namespace

TEST_CASE("every preset agrees with brute force") {
    const Mesh torus = loose_mesh(torus_faces(8, 0.3));
    for (const Encounters& encounters :
         {torus_and_rubble(1, 16), Encounters(torus, torus, 1, 12, 3)}) {
        const auto colliding = std::ranges::count_if(
            encounters.list, [](const Encounter& at) { return at.expected.distance == 0; });
        CHECK(colliding >= 8);
        CHECK(std::ssize(encounters.list) - colliding >= 6);
        for_each_preset([&](std::string_view preset) { encounters.check(preset); });
    }
}

TEST_CASE("every preset agrees with brute force on tiny, huge and distant meshes") {
    for (const Encounters& encounters :
         {torus_and_rubble(1e-12, 3), torus_and_rubble(1e15, 3), torus_and_rubble(1, 1, 500),
          torus_and_rubble(1, 3, 1e6)}) {
        for_each_preset([&](std::string_view preset) { encounters.check(preset); });
    }
}

TEST_CASE("every preset agrees with brute force on a few triangles and on copies of one") {
    Random random(10);
    const Mesh other = loose_mesh(torus_faces(3));
    const WorldTriangle repeated{random.in_cube(), random.in_cube(), random.in_cube()};
    for (const int count : {1, 2, 3, 4, 5, 40}) {
        const Mesh few =
            loose_mesh(count > 5 ? std::vector(count, repeated) : rubble_faces(count, random));
        const Encounters encounters(few, other, 1, 2);
        for_each_preset([&](std::string_view preset) { encounters.check(preset); });
    }
}

TEST_CASE("every triangle test on every instruction set agrees with brute force") {
    const Encounters encounters = torus_and_rubble(1, 24);
    const ProximityTree a(encounters.a), b(encounters.b);
    for_each_isa([&] {
        for (const TriangleTest test :
             {TriangleTest::automatic, TriangleTest::scalar, TriangleTest::simd4,
              TriangleTest::simd8, TriangleTest::simd16}) {
            encounters.check(a, b, {.triangle_test = test});
        }
    });
}

TEST_CASE("self-intersections agree with brute force on every preset and instruction set") {
    Random random(11);
    std::vector<WorldTriangle> faces;
    for (int i = 0; i < 900; ++i) {
        const Vec3d a = random.in_cube();
        faces.push_back({a, a + random.in_cube(0.3), a + random.in_cube(0.3)});
    }
    const Mesh mesh = loose_mesh(faces);
    std::vector<TrianglePair> expected = brute_force(mesh, {}, mesh, {}).pairs;
    std::erase_if(expected, [](TrianglePair pair) { return pair.a >= pair.b; });
    REQUIRE(expected.size() > 100);
    for_each_preset([&](std::string_view preset) {
        CHECK(self_intersections(ProximityTree(mesh, preset)) == expected);
    });
    const ProximityTree tree(mesh);
    for_each_isa([&] { CHECK(self_intersections(tree) == expected); });
}

}  // namespace pluck::test
