// Inputs with known answers, of the kinds that users have reported against other libraries.
#include <doctest/doctest.h>

#include <pluck/accel/closest_point.hpp>
#include <pluck/error.hpp>

#include "accel/proximity/fixtures.hpp"

namespace pluck::test {
namespace {

ProximityTree loose_tree(const std::vector<WorldTriangle>& faces,
                         std::string_view preset = "wide") {
    return ProximityTree(loose_mesh(faces), preset);
}

std::vector<WorldTriangle> subdivided(const std::vector<WorldTriangle>& faces) {
    std::vector<WorldTriangle> finer;
    for (const auto& [a, b, c] : faces) {
        const Vec3d ab = (a + b) / 2.0, bc = (b + c) / 2.0, ca = (c + a) / 2.0;
        finer.insert(finer.end(), {{a, ab, ca}, {ab, b, bc}, {ca, bc, c}, {ab, bc, ca}});
    }
    return finer;
}

}  // namespace

TEST_CASE("a triangle that is a segment has a distance") {
    for_each_preset([](std::string_view preset) {
        const auto a = loose_tree({{{{0, 0, 0}, {0, 0, 0}, {2, 0, 0}}}}, preset);
        const auto b = loose_tree({{{{1, -1, 3}, {1, 1, 3}, {1, 0, 5}}}}, preset);
        const DistanceResult result = distance(a, {}, b, {});
        CHECK(result.distance == 3);
        CHECK(result.point_a == Vec3d{1, 0, 0});
        CHECK(result.point_b == Vec3d{1, 0, 3});
    });
}

TEST_CASE("coplanar triangles stay apart under any common rotation") {
    const WorldTriangle first{{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}};
    const WorldTriangle second{{{1, 1, 0}, {2, 1, 0}, {1, 2, 0}}};
    for_each_preset([&](std::string_view preset) {
        Random random(6);
        const auto a = loose_tree({first}, preset), b = loose_tree({second}, preset);
        for (int trial = 0; trial < 20; ++trial) {
            const Transform turn = trial == 0 ? Transform{} : random.rotation();
            CHECK_FALSE(collide(a, turn, b, turn).collides);
            CHECK(std::abs(distance(a, turn, b, turn).distance - std::sqrt(0.5)) < 1e-15);

            // Turned before they are rounded to floats, they are only nearly coplanar.
            const auto turned_a = loose_tree({world_triangle(a.mesh(), turn, 0)}, preset);
            const auto turned_b = loose_tree({world_triangle(b.mesh(), turn, 0)}, preset);
            CHECK_FALSE(collide(turned_a, {}, turned_b, {}).collides);
            CHECK(std::abs(distance(turned_a, {}, turned_b, {}).distance - std::sqrt(0.5)) < 1e-6);
        }
    });
}

TEST_CASE("cubes that share a face, an edge or a corner collide, and a hair apart they do not") {
    for_each_preset([](std::string_view preset) {
        const auto cube = loose_tree(cube_faces(0, 1), preset);
        for (const Vec3d offset : {Vec3d{1, 0, 0}, Vec3d{1, 1, 0}, Vec3d{1, 1, 1}}) {
            const Transform touching = shifted(offset), apart = shifted(offset + Vec3d{0x1p-50});
            CHECK(collide(cube, {}, cube, touching).collides);
            CHECK(collide(cube, {}, cube, touching, {.all_pairs = true}).pairs ==
                  brute_force(cube.mesh(), {}, cube.mesh(), touching).pairs);
            CHECK(distance(cube, {}, cube, touching).distance == 0);
            CHECK_FALSE(collide(cube, {}, cube, apart).collides);
            CHECK(distance(cube, {}, cube, apart).distance == 0x1p-50);
        }
    });
}

TEST_CASE("a cube inside another collides only as a solid") {
    for_each_preset([](std::string_view preset) {
        const auto outer = loose_tree(cube_faces(0, 4), preset);
        const auto inner = loose_tree(cube_faces(1, 2), preset);
        const ProximityOptions solid{.solid = true};
        CHECK(distance(outer, {}, inner, {}).distance == 1);
        CHECK_FALSE(collide(outer, {}, inner, {}).collides);
        CHECK(collide(outer, {}, inner, {}, {.options = solid}).collides);
        CHECK(collide(inner, {}, outer, {}, {.options = solid}).collides);
        CHECK(closer_than(inner, {}, outer, {}, 0.5, solid));
        CHECK_FALSE(collide(outer, {}, inner, shifted({5, 0, 0}), {.options = solid}).collides);

        const DistanceResult within =
            distance(inner, shifted({1, 0, 0}), outer, {}, {.options = solid});
        CHECK(within.distance == 0);
        CHECK(within.triangles.b == no_triangle);
        CHECK(point_distance(world_triangle(inner.mesh(), shifted({1, 0, 0}), within.triangles.a),
                             within.point_b) == 0);
    });
}

TEST_CASE("solids have cavities, and any one of their parts may be the one inside") {
    std::vector<WorldTriangle> shell = cube_faces(0, 9), parts = cube_faces(12, 13);
    for (const auto& [a, b, c] : cube_faces(3, 6)) shell.push_back({a, c, b});
    for (const WorldTriangle& face : cube_faces(4, 5)) parts.push_back(face);
    const CollisionRequest solid{.options = {.solid = true}};
    CHECK_FALSE(collide(loose_tree(shell), {}, loose_tree(parts), {}, solid).collides);
    CHECK(collide(loose_tree(shell), {}, loose_tree(parts), shifted({3, 0, 0}), solid).collides);
}

TEST_CASE("the distance between linked tori tends to 0.6") {
    const Transform linked = shifted({1, 0, 0}, rotation_from_quaternion(1, 0, 0, 1));
    for_each_preset([&](std::string_view preset) {
        for (const int steps : {6, 12}) {
            const auto torus = loose_tree(torus_faces(steps), preset);
            CHECK(std::abs(distance(torus, {}, torus, linked).distance - 0.6) <
                  4.0 / (steps * steps));
        }
    });
    const auto fine = loose_tree(torus_faces(96));
    CHECK(std::abs(distance(fine, {}, fine, linked).distance - 0.6) < 4.0 / (96 * 96));
}

TEST_CASE("neighbours are not self-intersections") {
    const auto flat = subdivided(subdivided(subdivided({{{{0, 0, 0}, {8, 0, 8}, {0, 8, 16}}}})));
    for_each_preset([&](std::string_view preset) {
        CHECK(self_intersections(loose_tree(flat, preset)).empty());
        CHECK(self_intersections(loose_tree(torus_faces(4), preset)).empty());
    });
}

TEST_CASE("neighbours that meet beyond what they share are self-intersections") {
    const WorldTriangle base{{{0, 0, 0}, {4, 0, 0}, {0, 4, 0}}};
    const auto crosses = [&](Vec3d a, Vec3d b, Vec3d c) {
        return self_intersections(loose_tree({base, {a, b, c}})) ==
               std::vector<TrianglePair>{{0, 1}};
    };
    CHECK(crosses({0, 4, 0}, {4, 0, 0}, {0, 0, 0}));           // a copy
    CHECK(crosses({4, 0, 0}, {0, 0, 0}, {5, 1, 0}));           // folded flat about an edge
    CHECK_FALSE(crosses({4, 0, 0}, {0, 0, 0}, {1, 1, 1e-9}));  // all but flat
    CHECK(crosses({0, 0, 0}, {9, 9, 1}, {9, 9, -1}));          // through it from a corner
    CHECK(crosses({0, 0, 0}, {2, 1, 0}, {1, 2, 0}));           // within it from a corner
    CHECK_FALSE(crosses({0, 0, 0}, {-1, -1, 1}, {-1, -1, -1}));
    CHECK(crosses({1, 1, 0}, {1, 1, 1}, {2, 1, 1}));        // standing on its face
    CHECK_FALSE(crosses({0, 0, 0}, {2, 0, 0}, {4, 0, 0}));  // no area
}

TEST_CASE("a mesh of one leaf has one node, and each of its crossings is found once") {
    std::vector<WorldTriangle> blades;
    for (const double tilt : {-1.0, 0.0, 1.0, 2.0}) {
        blades.push_back({{{tilt, -1, -tilt}, {tilt, 1, tilt}, {9 + tilt, 0, 0}}});
        const ProximityTree tree = loose_tree(blades);
        CHECK(tree.stats().nodes == 1);
        CHECK(self_intersections(tree).size() == blades.size() * (blades.size() - 1) / 2);
    }
}

TEST_CASE("signed distances to a cube") {
    for_each_preset([](std::string_view preset) {
        const auto cube = loose_tree(cube_faces(0, 4), preset);
        const ClosestPointRequest request{.signed_distance = true};
        CHECK(closest_point(cube, {6, 4, 4}, request).distance == 2);
        CHECK(closest_point(cube, {0, 2, 2}, request).distance == 0);
        CHECK_FALSE(std::signbit(closest_point(cube, {0, 2, 2}, request).distance));
        CHECK(closest_point(cube, {1, 2, 2}, request).distance == -1);
        CHECK(closest_point(cube, {1, 2, 2}).distance == 1);
    });
}

TEST_CASE("a survey model keeps its micrometres") {
    const Vec3d site{500000, 4500000, 100};
    for_each_preset([&](std::string_view preset) {
        const auto a = loose_tree(mapped(cube_faces(0, 2), 1, site), preset);
        const auto b = loose_tree(mapped(cube_faces(0, 3), 1, site + Vec3d{0, 2.001, 0}), preset);
        const DistanceResult result = distance(a, {}, b, {});
        CHECK(std::abs(result.distance - 0.001) < 1e-6);
        CHECK(std::abs(result.point_a.y - (site.y + 2)) < 1e-6);
        CHECK(std::abs(closest_point(b, site).distance - 2.001) < 1e-6);
    });
}

TEST_CASE("a mesh with no triangles is near nothing") {
    for_each_preset([](std::string_view preset) {
        const ProximityTree empty(Mesh(), preset), cube = loose_tree(cube_faces(0, 1), preset);
        CHECK_FALSE(collide(empty, {}, cube, {}, {.options = {.solid = true}}).collides);
        CHECK(std::isinf(distance(cube, {}, empty, {}).distance));
        CHECK(self_intersections(empty).empty());
        CHECK(closest_point(empty, {}).triangle == no_triangle);
        CHECK_FALSE(inside(empty, Vec3d{}));
    });
}

TEST_CASE("bad poses, requests and presets are refused") {
    const auto cube = loose_tree(cube_faces(0, 1));
    const double nan = std::numeric_limits<double>::quiet_NaN();
    for (const Transform& pose :
         {Transform{.x = {1.001, 0, 0}}, Transform{.x = {-1, 0, 0}}, Transform{.y = {0.01, 1, 0}},
          Transform{.z = {0, nan, 1}}, shifted({nan, 0, 0}), shifted({1e19, 0, 0})}) {
        CHECK_THROWS_AS(collide(cube, pose, cube, {}), InputError);
        CHECK_THROWS_AS(distance(cube, {}, cube, pose), InputError);
        CHECK_THROWS_AS(distance_each(cube, {}, cube, std::vector{Transform{}, pose}), InputError);
    }
    CHECK_THROWS_AS(distance(cube, {}, cube, {}, {.relative_error = -1}), InputError);
    CHECK_THROWS_AS(closer_than(cube, {}, cube, {}, nan), InputError);
    CHECK_THROWS_AS(ProximityTree(cube.mesh(), "narrow"), InputError);
    const ProximityTree other(cube.mesh(), proximity_presets().back().name);
    CHECK_THROWS_AS(collide(cube, {}, other, {}), InputError);
}

TEST_CASE("a rotation that went through floats is accepted") {
    const auto cube = loose_tree(cube_faces(0, 1));
    const Transform exact = shifted({3, 0, 0}, Random(7).rotation());
    const auto rounded = [](Vec3d v) { return Vec3d(Vec3f(v * (1 + 5e-7))); };
    const Transform rough{rounded(exact.x), rounded(exact.y), rounded(exact.z), exact.translation};
    CHECK(std::abs(distance(cube, {}, cube, rough).distance -
                   distance(cube, {}, cube, exact).distance) < 2e-7);
}

}  // namespace pluck::test
