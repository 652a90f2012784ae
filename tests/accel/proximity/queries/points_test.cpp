#include <doctest/doctest.h>

#include <pluck/accel/closest_point.hpp>
#include <pluck/error.hpp>

#include "accel/proximity/fixtures.hpp"
#include "support/isas.hpp"

namespace pluck::test {
namespace {

// Half of them scattered, and half at all distances down to 1e-8 from a triangle.
std::vector<Vec3d> points_around(const Mesh& mesh, double size, int count, Random& random) {
    std::vector<Vec3d> points;
    for (int i = 0; i < count; i += 2) {
        const auto [a, b, c] = world_triangle(mesh, {}, random.below(mesh.triangles().size()));
        const double offset = size * std::pow(10, random.uniform(-8, -1));
        points.push_back((a + b + c) / 3.0 + random.direction() * offset);
        points.push_back(random.in_cube(1.5 * size) * Vec3d{1, 1, 0.4});
    }
    return points;
}

}  // namespace

TEST_CASE("closest points agree with brute force on every instruction set") {
    Random random(12);
    for (const double size : {1.0, 1e-12, 1e15}) {
        for (const auto& faces : {torus_faces(10), rubble_faces(300, random)}) {
            const ProximityTree tree(loose_mesh(mapped(faces, size)));
            const std::vector<Vec3d> points = points_around(tree.mesh(), size, 150, random);
            std::vector<double> expected;
            expected.reserve(points.size());
            for (const Vec3d& p : points) expected.push_back(brute_force_distance(tree.mesh(), p));
            for_each_isa([&] {
                std::vector<ClosestPoint> found(points.size());
                closest_points(tree, points, found);
                for (std::size_t i = 0; i < points.size(); ++i) {
                    const auto& [gap, point, triangle] = found[i];
                    REQUIRE(std::abs(gap - expected[i]) < 1e-11 * size);
                    REQUIRE(std::abs(length(point - points[i]) - gap) < 1e-11 * size);
                    REQUIRE(point_distance(world_triangle(tree.mesh(), {}, triangle), point) <
                            1e-11 * size);
                }
            });
        }
    }
}

TEST_CASE("one point a call gets the answer of a batch, bit for bit") {
    Random random(14);
    // From the axis of this fan, more leaves are equally near than a lone point has room to list.
    std::vector<WorldTriangle> fan;
    for (int i = 0; i < 5000; ++i) {
        const auto rim = [](int k) {
            return Vec3d{std::cos(k * 0.00125), std::sin(k * 0.00125), -1};
        };
        fan.push_back({Vec3d{}, rim(i), rim(i + 1)});
    }
    for (const auto& faces : {torus_faces(24), rubble_faces(300, random), cube_faces(0, 1),
                              rubble_faces(5, random), rubble_faces(1, random), fan}) {
        const ProximityTree tree(loose_mesh(faces));
        std::vector<Vec3d> points = points_around(tree.mesh(), 1, 60, random);
        points.insert(points.end(), {Vec3d{}, {0, 0, 1}, {0.5, 0.5, 0.5}, {1e17, 0, 0}});
        for (const double limit : {std::numeric_limits<double>::infinity(), 0.1}) {
            for_each_isa([&] {
                std::vector<ClosestPoint> batch(points.size());
                closest_points(tree, points, batch, {.max_distance = limit});
                for (std::size_t i = 0; i < points.size(); ++i) {
                    const ClosestPoint alone =
                        closest_point(tree, points[i], {.max_distance = limit});
                    REQUIRE(alone.triangle == batch[i].triangle);
                    REQUIRE(alone.distance == batch[i].distance);
                    REQUIRE(alone.point == batch[i].point);
                }
            });
        }
    }
}

TEST_CASE("inside agrees with the exact winding number, holes or none, either way out") {
    Random random(13);
    std::vector<WorldTriangle> closed = torus_faces(16, 0.4), holed, inverted;
    for (const auto& [a, b, c] : closed) {
        if (random.below(8) != 0) holed.push_back({a, b, c});
        inverted.push_back({a, c, b});
    }
    for (const auto& [faces, size] :
         {std::pair{closed, 1.0}, {holed, 1.0}, {inverted, 1.0}, {holed, 1e-12}, {holed, 1e15}}) {
        const ProximityTree tree(loose_mesh(mapped(faces, size)));
        const std::vector<Vec3d> points = points_around(tree.mesh(), size, 300, random);
        std::vector<double> turns;
        turns.reserve(points.size());
        for (const Vec3d& p : points)
            turns.push_back(std::abs(brute_force_winding(tree.mesh(), p)));
        for_each_isa([&] {
            std::vector<std::uint8_t> flags(points.size());
            inside(tree, points, flags);
            for (std::size_t i = 0; i < points.size(); ++i) {
                if (std::abs(turns[i] - 0.5) > 1e-3) REQUIRE(flags[i] == (turns[i] > 0.5));
            }
            CHECK(std::ranges::count(flags, 1) > 60);
        });
        CHECK(closest_point(tree, {size, 0, 0}, {.signed_distance = true}).distance < -0.35 * size);
    }
}

TEST_CASE("inside holds in the planes of faces, by corners, and for a speck beside a large mesh") {
    // Two cubes, a speck at zero, and a segment in the planes x = 1 and z = 1.
    std::vector<WorldTriangle> faces = cube_faces(1, 2);
    for (const auto& part : {mapped(cube_faces(0, 2), 1, {0, 3, 0}), cube_faces(-1e-9, 1e-9)}) {
        faces.insert(faces.end(), part.begin(), part.end());
    }
    faces.push_back({{{1, 2, 1}, {1, 4, 1}, {1, 3, 1}}});
    const ProximityTree tree(loose_mesh(faces));
    for_each_isa([&] {
        for (const Vec3d point :
             {Vec3d{1, 4, 1}, {1, 3.5, 1}, {2 - 1e-12, 2 - 1e-12, 2 - 1e-12}, {}}) {
            CHECK(inside(tree, point));
        }
        for (const Vec3d point : {Vec3d{1, 2.5, 1}, {1 - 1e-12, 1, 1}, {0, 0, 2e-9}}) {
            CHECK_FALSE(inside(tree, point));
        }
    });
}

TEST_CASE("points that are not finite or are beyond the limit give empty results") {
    const ProximityTree cube(loose_mesh(cube_faces(0, 1)));
    const double nan = std::numeric_limits<double>::quiet_NaN();
    const std::vector<Vec3d> points{{nan, 0, 0}, {2, 0, 0}, {3, 0, 0}, {0, 1e200, 0}};
    std::vector<ClosestPoint> found(points.size());
    closest_points(cube, points, found, {.max_distance = 2});
    CHECK(found[1].distance == 1);
    for (const int i : {0, 2, 3}) {
        CHECK(found[i].triangle == no_triangle);
        CHECK(std::isinf(found[i].distance));
        CHECK_FALSE(inside(cube, points[i]));
    }
    const ClosestPointRequest band{.signed_distance = true, .max_distance = 0.25};
    CHECK(closest_point(cube, {0.5, 0.5, 0.5}, band).distance == -ClosestPoint{}.distance);
    CHECK(closest_point(cube, {2, 0.5, 0.5}, band).distance == ClosestPoint{}.distance);
    CHECK_THROWS_AS(closest_points(cube, points, std::span(found).first(2)), InputError);
    CHECK_THROWS_AS(closest_point(cube, {}, {.max_distance = nan}), InputError);
}

}  // namespace pluck::test
