#include <doctest/doctest.h>

#include <limits>

#include <pluck/accel/runtime.hpp>

#include "accel/proximity/bodies/all_pairs.hpp"

namespace pluck::test {
namespace {

TEST_CASE("bodies: a set agrees with brute force over all triangles") {
    Random random(1);
    const BodySet set(scattered_bodies(14, 2, random));
    const std::vector<BodyDistance> all =
        pairs_within(set, std::numeric_limits<double>::infinity());
    CHECK(all.size() == 12 * 11 / 2);  // two have no triangles
    std::vector<BodyPair> colliding;
    for (const BodyDistance& pair : all) {
        const Body &a = set.bodies()[pair.bodies.a], &b = set.bodies()[pair.bodies.b];
        const BruteForce truth = brute_force(a.tree.mesh(), a.pose, b.tree.mesh(), b.pose);
        if (!truth.pairs.empty()) colliding.push_back(pair.bodies);
        CHECK(std::abs(pair.distance - truth.distance) < 1e-8);
        CHECK(std::abs(length(pair.point_b - pair.point_a) - pair.distance) < 1e-8);
        CHECK(point_distance(world_triangle(a.tree.mesh(), a.pose, pair.triangles.a),
                             pair.point_a) < 1e-8);
        CHECK(point_distance(world_triangle(b.tree.mesh(), b.pose, pair.triangles.b),
                             pair.point_b) < 1e-8);
    }
    CHECK(colliding.size() > 2);
    CHECK(colliding_pairs(set) == colliding);
}

TEST_CASE("bodies: one set and two agree with all pairs, under every option") {
    Random random(2);
    for (int round = 0; round < 16; ++round) {
        INFO("round ", round);
        const Vec3d center = round < 8 ? Vec3d{} : Vec3d{4e9, -7e8, 1e10};
        const double spread = round % 3 == 0 ? 20 : 3, clearance = round % 5 * 0.4;
        const BodySet a(scattered_bodies(24, spread, random, center));
        const BodySet b(scattered_bodies(round, spread, random, center));
        BodyOptions options{.solid = (round & 1) != 0, .tolerance = round & 2 ? 0.5 : 0};
        const auto ignore_some = [&](const std::vector<BodyDistance>& near) {
            for (std::size_t i = 0; i < near.size() && (round & 4); i += 2) {
                options.ignored.insert(options.ignored.begin(), near[i].bodies);
            }
        };
        ignore_some(pairs_within(a, 1));
        AllPairs(a.bodies(), options).check(clearance, options, a);

        options.ignored.clear();
        ignore_some(pairs_within(a, b, 1));
        AllPairs(a.bodies(), b.bodies(), options, [](auto, auto) {
            return true;
        }).check(clearance, options, a, b);
    }
}

TEST_CASE("bodies: every preset serves") {
    for_each_preset([](std::string_view preset) {
        Random random(3);
        const BodySet set(scattered_bodies(8, 2, random, {}, preset));
        AllPairs(set.bodies(), {}).check(0.5, {}, set);
    });
}

TEST_CASE("bodies: configurations agree with all pairs, on any number of threads") {
    Random random(4);
    const BodySet set(scattered_bodies(20, 5, random));
    const std::vector<std::uint32_t> moving{17, 2, 4, 9, 0};
    std::vector<Transform> poses(moving.size() * 300);
    for (Transform& pose : poses) pose = shifted(random.in_cube(5), random.rotation());
    const Configurations configurations{moving, poses};
    const BodyOptions options{.ignored = {{0, 9}, {2, 5}}, .solid = true};
    const auto any = any_collision_each(set, configurations, options);
    const auto colliding = colliding_pairs_each(set, configurations, options);
    const auto nearest = nearest_pair_each(set, configurations, options);
    const auto within = pairs_within_each(set, configurations, 0.7, options);
    REQUIRE(any.size() == 300);
    const auto free = std::ranges::count(any, std::optional<BodyPair>());
    CHECK((free > 10 && free < 290));

    for (std::size_t i = 0; i < any.size(); i += 13) {
        std::vector<Body> bodies(set.bodies().begin(), set.bodies().end());
        for (std::size_t k = 0; k < moving.size(); ++k) {
            bodies[moving[k]].pose = poses[i * moving.size() + k];
        }
        const AllPairs truth(bodies, bodies, options, [&](std::uint32_t a, std::uint32_t b) {
            return a < b && std::ranges::count(moving, a) + std::ranges::count(moving, b) > 0;
        });
        truth.check_any(any[i]);
        CHECK(colliding[i] == truth.colliding);
        truth.check_nearest(nearest[i]);
        truth.check_within(within[i], 0.7);
    }
    const ThreadLimit one_thread(1);
    CHECK(any_collision_each(set, configurations, options) == any);
}

TEST_CASE("bodies: faces that just touch collide, however far from zero") {
    const ProximityTree cube(loose_mesh(cube_faces(0, 1)));
    for (const double x : {0.0, 0x1p30}) {
        const double step = 0x1p-20;
        const BodySet row({{cube, shifted({x, 0, 0})},
                           {cube, shifted({x + 1, 0, 0})},
                           {cube, shifted({x + 2 + step, 0, 0})}});
        const std::vector<BodyPair> first{{0, 1}}, both{{0, 1}, {1, 2}};
        CHECK(colliding_pairs(row) == first);
        CHECK(colliding_pairs(row, {.tolerance = step}) == both);
        CHECK(colliding_pairs(row, {.tolerance = step * 0.99}) == first);
        CHECK(pairs_within(row, 0).size() == 1);
        CHECK(pairs_within(row, step).size() == 1);
        CHECK(pairs_within(row, step * 1.01).size() == 2);
        CHECK(pairs_within(row, 0, {.tolerance = step}).size() == 2);
        CHECK(nearest_pair(row, {.ignored = {{1, 0}}}).value().distance == step);
    }
}

TEST_CASE("bodies: one inside another collides only as a solid") {
    const BodySet set({{ProximityTree(loose_mesh(cube_faces(-1, 1)))},
                       {ProximityTree(loose_mesh(cube_faces(-3, 3)))}});
    CHECK(!any_collision(set));
    CHECK(nearest_pair(set).value().distance == 2);
    CHECK(any_collision(set, {.solid = true}) == BodyPair{0, 1});
    const BodyDistance inside = pairs_within(set, 0, {.solid = true}).at(0);
    CHECK(inside.distance == 0);
    CHECK(inside.triangles.b == no_triangle);
}

TEST_CASE("bodies: a lattice of 10,000 has its neighbours, and the lowest pair wins a tie") {
    const ProximityTree corner(loose_mesh({{Vec3d{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}}));
    std::vector<Body> bodies;
    for (int y = 0; y < 100; ++y) {
        for (int x = 0; x < 100; ++x) bodies.push_back({corner, shifted({1.25 * x, 1.5 * y, 0})});
    }
    const BodySet lattice(bodies);
    CHECK(colliding_pairs(lattice).empty());
    const std::vector<BodyDistance> near = pairs_within(lattice, 0.3);
    CHECK(near.size() == 99 * 100);
    CHECK(std::ranges::is_sorted(near, {}, &BodyDistance::bodies));
    CHECK(std::ranges::all_of(near, [](const BodyDistance& pair) {
        return pair.bodies.b == pair.bodies.a + 1 && pair.distance == 0.25;
    }));
    CHECK(nearest_pair(lattice).value().bodies == BodyPair{0, 1});
}

}  // namespace
}  // namespace pluck::test
