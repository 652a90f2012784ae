// Doubles, tolerances, rounding noise, and more pairs than are held at once.
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include <pluck/accel/closest_point.hpp>
#include <pluck/error.hpp>

#include "accel/proximity/fixtures.hpp"
#include "support/isas.hpp"

namespace pluck::test {
namespace {

std::vector<TrianglePair> self_contacts(const ProximityTree& tree,
                                        const SelfCollisionOptions& options) {
    std::vector<TrianglePair> all;
    const bool any = visit_self_contacts(tree, options, [&](std::span<const TrianglePair> pairs) {
        all.insert(all.end(), pairs.begin(), pairs.end());
    });
    CHECK(any == !all.empty());
    CHECK(touches_itself(tree, options) == any);
    return all;
}

}  // namespace

TEST_CASE("contact and distance are settled on doubles, one unit in the last place apart") {
    Random random(164);
    for_each_preset([&](std::string_view preset) {
        const double height = random.uniform(0.5, 1), above = std::nextafter(height, 2);
        const ProximityTree table(loose_mesh(cube_faces(-1, height)), preset),
            block(loose_mesh(cube_faces(0, 0.3)), preset);
        CHECK(collide(table, {}, block, shifted({0, 0, height})).collides);
        CHECK(distance(table, {}, block, shifted({0, 0, height})).distance == 0);
        CHECK_FALSE(
            collide(table, {}, block, shifted({0, 0, above}), {.all_pairs = true}).collides);
        CHECK(std::abs(distance(table, {}, block, shifted({0, 0, height + 1e-10})).distance -
                       1e-10) < 1e-15);
    });
    const ProximityTree cube(loose_mesh(cube_faces(0.1, 0.7)));
    for_each_isa([&] {
        for (const double side : {-1e-12, 1e-12}) {
            const double found =
                closest_point(cube, {0.3, 0.2, 0.7 + side}, {.signed_distance = true}).distance;
            CHECK(std::abs(found - side) < 1e-15);
        }
    });
}

TEST_CASE("queries follow the doubles even where the floats are far off") {
    Random random(165);
    const auto perturbed = [&] {
        const Mesh rough = loose_mesh(torus_faces(6));
        std::vector<Vec3d> vertices;
        for (const Vec3f vertex : rough.vertices())
            vertices.push_back(Vec3d(vertex) + random.in_cube(0.03));
        return rough.with_doubles(vertices);
    };
    const ProximityTree a(perturbed()), b(perturbed());
    for (int i = 0; i < 12; ++i) {
        const Transform pose =
            shifted(random.direction() * random.uniform(1, 3), random.rotation());
        const BruteForce expected = brute_force(a.mesh(), {}, b.mesh(), pose);
        CHECK(collide(a, {}, b, pose, {.all_pairs = true}).pairs == expected.pairs);
        CHECK(std::abs(distance(a, {}, b, pose).distance - expected.distance) < 1e-13);
        CHECK(std::abs(closest_point(a, pose.translation).distance -
                       brute_force_distance(a.mesh(), pose.translation)) < 1e-13);
    }
}

TEST_CASE("a tolerance gives the pairs that brute force finds within it") {
    Random random(166);
    const Mesh a = loose_mesh(torus_faces(4)), b = loose_mesh(rubble_faces(40, random));
    for (const double tolerance : {0.02, 0.5, 3000.0, 1e30}) {
        const Transform rotation = random.rotation();  // apart, as compilers order arguments freely
        const Transform pose =
            shifted(random.direction() * (tolerance > 1 ? 3000.0 : 1.0), rotation);
        std::vector<TrianglePair> expected;
        for (std::uint32_t i = 0; i < a.triangles().size(); ++i) {
            for (std::uint32_t j = 0; j < b.triangles().size(); ++j) {
                if (widest_gap(world_triangle(a, {}, i), world_triangle(b, pose, j)) <= tolerance)
                    expected.push_back({i, j});
            }
        }
        REQUIRE_FALSE(expected.empty());
        for_each_preset([&](std::string_view preset) {
            const ProximityTree tree_a(a, preset), tree_b(b, preset);
            CHECK(collide(tree_a, {}, tree_b, pose, {.all_pairs = true, .tolerance = tolerance})
                      .pairs == expected);
            CHECK(std::ranges::binary_search(
                expected, collide(tree_a, {}, tree_b, pose, {.tolerance = tolerance}).pairs.at(0)));
        });
    }
    const ProximityTree cube(loose_mesh(cube_faces(0, 0.7)));
    for (const bool all : {false, true}) {
        CHECK(collide(cube, {}, cube, shifted({0, 0, 0.8}), {all, {}, 0.1}).collides);
        CHECK_FALSE(collide(cube, {}, cube, shifted({0, 0, 0.8}), {all, {}, 0.1 - 1e-13}).collides);
    }
    CHECK_THROWS_AS(collide(cube, {}, cube, {}, {.tolerance = -1}), InputError);
}

TEST_CASE("corners that differ by rounding noise are shared, at any scale, and real faults stay") {
    Random random(167);
    for (const double size : {1e-9, 1.0, 1e9}) {
        std::vector<WorldTriangle> faces = torus_faces(8);
        for (WorldTriangle& face : faces) {
            for (Vec3d& corner : face) corner += random.in_cube(6e-8);
        }
        const ProximityTree noisy(loose_mesh(mapped(faces, size)));
        CHECK(self_contacts(noisy, {}).empty());
        CHECK(self_contacts(noisy, {1e-5 * size}).empty());
        CHECK(self_contacts(noisy, {0.0}) == self_intersections(noisy));
        CHECK(self_intersections(noisy).size() > 100);

        // Two specks that cross, and are themselves smaller than the noise.
        faces.push_back({{{0, 0, 0}, {4e-9, 0, 0}, {0, 4e-9, 0}}});
        faces.push_back({{{1e-9, 1e-9, -1e-9}, {1e-9, 1e-9, 1e-9}, {2e-9, 1e-9, 1e-9}}});
        CHECK(self_contacts(ProximityTree(loose_mesh(mapped(faces, size))), {}) ==
              std::vector<TrianglePair>{{256, 257}});
    }
    // A gap that floats would close.
    const ProximityTree near(
        loose_mesh(joined(cube_faces(0, 900), mapped(cube_faces(0, 900), 1, {900 + 1e-5, 0, 0}))));
    CHECK(self_contacts(near, {}).empty());
    CHECK(self_contacts(near, {0.9e-5}).empty());
    CHECK_FALSE(self_contacts(near, {1.1e-5}).empty());
}

TEST_CASE("more pairs than are held at once still come once each, in order") {
    constexpr std::uint32_t count = 750;
    // All cross the z axis, each in a plane of its own.
    std::vector<WorldTriangle> blades;
    for (std::uint32_t i = 0; i < count; ++i) {
        const Vec3d out{std::cos(i * 0.004), std::sin(i * 0.004), 0};
        blades.push_back({out - Vec3d{0, 0, 1}, out + Vec3d{0, 0, 1.1}, -out});
    }
    const ProximityTree tree(loose_mesh(blades));
    for (const bool with_itself : {true, false}) {
        const ProximityTree other =
            with_itself ? tree : ProximityTree(loose_mesh({blades.begin(), blades.begin() + 360}));
        TrianglePair next{0, with_itself ? 1u : 0u};
        int calls = 0, wrong = 0;
        const auto check = [&](std::span<const TrianglePair> pairs) {
            ++calls;
            for (const TrianglePair pair : pairs) {
                wrong += pair != next;
                if (++next.b == other.mesh().triangles().size())
                    next = {next.a + 1, with_itself ? next.a + 2 : 0};
            }
        };
        CHECK((with_itself ? visit_self_contacts(tree, {}, check)
                           : visit_contacts(tree, {}, other, shifted({0, 0, 0.01}), {}, check)));
        CHECK(wrong == 0);
        CHECK(next.a == (with_itself ? count - 1 : count));
        CHECK(calls > 1);
    }
    CHECK(collide(tree, {}, tree, {}, {.all_pairs = true, .max_pairs = 7}).pairs.size() == 7);
}

}  // namespace pluck::test
