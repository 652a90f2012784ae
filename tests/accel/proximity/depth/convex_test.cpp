#include <algorithm>
#include <limits>

#include <pluck/error.hpp>

#include "accel/proximity/depth/checks.hpp"
#include "support/isas.hpp"

namespace pluck::test {
namespace {

// The least overlap along any face's normal, or across any two edges: the separating axis test.
double least_overlap(const PosedPair& pair) {
    std::array<std::vector<Vec3d>, 2> corners, edges;
    std::vector<Vec3d> axes;
    const Vec3d zero = world_triangle(pair.a.mesh(), pair.pose_a, 0)[0];
    for (const int side : {0, 1}) {
        const Mesh& mesh = (side ? pair.b : pair.a).mesh();
        for (std::uint32_t id = 0; id < mesh.triangles().size(); ++id) {
            const WorldTriangle t = world_triangle(mesh, side ? pair.pose_b : pair.pose_a, id);
            axes.push_back(cross(t[1] - t[0], t[2] - t[0]));
            for (int i = 0; i < 3; ++i) {
                if (!std::ranges::count(corners[side], t[i] - zero))
                    corners[side].push_back(t[i] - zero);
                const Vec3d edge = t[(i + 1) % 3] - t[i];
                if (!std::ranges::count(edges[side], -edge)) edges[side].push_back(edge);
            }
        }
    }
    for (const Vec3d& u : edges[0]) {
        for (const Vec3d& v : edges[1]) axes.push_back(cross(u, v));
    }
    double least = std::numeric_limits<double>::infinity();
    for (const Vec3d& axis : axes) {
        if (axis == Vec3d{}) continue;
        const auto height = [&](Vec3d corner) { return dot(corner, axis); };
        const auto a = std::ranges::minmax(corners[0], {}, height);
        const auto b = std::ranges::minmax(corners[1], {}, height);
        least =
            std::min(least, std::min(height(a.max - b.min), height(b.max - a.min)) / length(axis));
    }
    return least;
}

ProximityTree rounded_tree(const std::vector<WorldTriangle>& faces) {
    return ProximityTree(loose_mesh(faces).without_doubles());
}

}  // namespace

TEST_CASE("the depth of convex meshes is that of the separating axis test") {
    for_each_isa([] {
        Random random(6);
        int overlapping = 0;
        for (const Setting& setting : all_settings) {
            INFO("scale ", setting.scale, ", stored at ", setting.center.y);
            const std::array trees{setting.tree(ellipsoid_faces({1, 0.7, 0.4}, 3)),
                                   setting.tree(block_faces({-1, -0.5, -0.1}, {1, 0.5, 0.1})),
                                   setting.tree(rod_faces(0.2, 0.3, 5))};
            for (int i = 0; i < 18; ++i) {
                // Meshes that are turned alike have many parallel faces.
                const Transform turn = random.rotation();
                const PosedPair pair{
                    trees[i % 3], setting.pose(turn, {}), trees[i / 3 % 3],
                    setting.pose(i < 9 ? turn : random.rotation(), random.in_cube(0.4))};
                const PenetrationResult result = pair.checked_penetration(1e3 * setting.noise());
                CHECK(std::abs(result.depth - std::max(least_overlap(pair), 0.0)) <
                      setting.noise());
                overlapping += result.collides;
            }
        }
        CHECK(overlapping > 50);
    });
}

TEST_CASE("boxes that are aligned, concentric, nested or merely touching have exact depths") {
    const ProximityTree big = tree_of_faces(block_faces({-2, -2, -2}, {2, 2, 2}, 4));
    const ProximityTree small = tree_of_faces(block_faces({-1, -1, -1}, {1, 1, 1}));
    for (const Transform& frame : {Transform{}, shifted({1, 2, 3}, Random(7).rotation())}) {
        for (int cell = 0; cell < 125; ++cell) {
            const Vec3d offset(Vec3<int>{cell % 5, cell / 5 % 5, cell / 25});
            for (const auto& [other, reach] : {std::pair{&big, 4}, std::pair{&small, 3}}) {
                const PosedPair pair{big, frame, *other, frame * shifted(offset)};
                CHECK(std::abs(pair.checked_penetration(1e-11).depth -
                               std::max(reach - max_component(offset), 0.0)) < 1e-12);
            }
        }
    }
    const PenetrationResult face = penetration(small, {}, small, shifted({0, -1.5, 0}));
    CHECK(face.normal == Vec3d{0, -1, 0});
    CHECK(face.point.y == doctest::Approx(-0.75));
    CHECK(penetration(small, {}, small, shifted({2, 2, 2})).collides);
    CHECK_FALSE(penetration(small, {}, small, shifted({2 + 1e-15, 0, 0})).collides);
}

TEST_CASE("fine convex meshes are searched through their BVH, to the same depth") {
    const Transform lean = Random(8).rotation();
    const auto block = [&](int steps) {
        return rounded_tree(posed_faces(block_faces({-1, -0.5, -0.7}, {1, 0.5, 0.7}, steps), lean));
    };
    const ProximityTree fine = block(19), coarse = block(1);
    const ProximityTree ball = tree_of_faces(ellipsoid_faces({1, 1, 1}, 33));
    REQUIRE(is_convex(fine));
    Random random(9);
    for (int trial = 0; trial < 10; ++trial) {
        const Transform pose = shifted(random.in_cube(0.8), random.rotation());
        CHECK(std::abs(PosedPair{fine, {}, ball, pose}.checked_penetration(1e-5).depth -
                       penetration(coarse, {}, ball, pose).depth) < 1e-6);
    }
    // Concentric, every face is as near as the next.
    CHECK(PosedPair{ball, {}, ball, {}}.checked_penetration(1e-9).depth ==
          doctest::Approx(2).epsilon(0.002));
}

TEST_CASE("convexity allows for rounding and winding, but not for dents, holes or second parts") {
    const Transform lean = shifted({3, -2, 1}, Random(10).rotation());
    const auto convex = [&](const std::vector<WorldTriangle>& faces) {
        return is_convex(rounded_tree(posed_faces(faces, lean)));
    };
    CHECK(convex(turned_over(rod_faces(0.01, 1, 200), 0.5)));
    CHECK(convex(ellipsoid_faces({1, 2, 0.01}, 12)));
    const auto dented = [](double depth) {
        return lathed_faces({{0, 0, -1}, {1, 0, -1}, {1, 0, 1}, {0, 0, 1 - depth}}, 64);
    };
    CHECK(convex(dented(0)));
    CHECK_FALSE(convex(dented(1e-4)));
    CHECK_FALSE(convex(torus_faces(6)));
    CHECK_FALSE(convex(lathed_faces({{0, 0, -1}, {1, 0, -1}, {1, 0, 1}}, 8)));
    CHECK_FALSE(convex(joined(cube_faces(0, 1), cube_faces(2, 3))));
    CHECK_FALSE(convex(joined(cube_faces(0, 3), turned_over(cube_faces(1, 2)))));
    CHECK_FALSE(is_convex(ProximityTree(Mesh())));
}

TEST_CASE("points, segments and triangles are freed by the least move too") {
    const Vec3d p{0.1, 0.2, 0.3}, q{0.5, -0.4, 0.2}, r{-0.3, 0.1, -0.6};
    const std::array flat{tree_of_faces({{p, p, p}}), tree_of_faces({{p, q, q}}),
                          tree_of_faces({{p, q, r}})};
    const ProximityTree cube = tree_of_faces(cube_faces(-1, 1));
    Random random(11);
    for (const ProximityTree& b : flat) {
        for (int trial = 0; trial < 5; ++trial) {
            const PosedPair pair{cube, {}, b, shifted(random.in_cube(0.6), random.rotation())};
            CHECK(penetration(cube, {}, b, pair.pose_b).depth ==
                  doctest::Approx(least_overlap(pair)).epsilon(1e-9));
        }
        for (const ProximityTree& a : flat) {
            const PenetrationResult result = PosedPair{a, {}, b, {}}.checked_penetration(1e-9);
            CHECK(result.collides);
            CHECK(result.depth < 1e-9);
        }
    }
}

TEST_CASE("penetration answers for many poses, on any preset, and refuses bad input") {
    const Mesh mesh = loose_mesh(cube_faces(0, 1));
    std::vector poses{shifted({0.75, 0, 0}), shifted({2, 0, 0})};
    for_each_preset([&](std::string_view preset) {
        const ProximityTree cube(mesh, preset);
        const std::vector<PenetrationResult> results = penetration_each(cube, {}, cube, poses);
        CHECK(results.at(0).depth == doctest::Approx(0.25));
        CHECK_FALSE(results.at(1).collides);
    });
    const ProximityTree cube(mesh), other(mesh, proximity_presets().back().name);
    CHECK_FALSE(penetration(cube, {}, ProximityTree(Mesh()), {}).collides);
    CHECK_THROWS_AS(penetration(cube, {}, other, {}), InputError);
    poses[1].x *= 2;
    CHECK_THROWS_WITH_AS(penetration_each(cube, {}, cube, poses), doctest::Contains("pose 1"),
                         InputError);
}

}  // namespace pluck::test
