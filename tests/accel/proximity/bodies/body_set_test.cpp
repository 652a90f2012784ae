#include <doctest/doctest.h>

#include <limits>

#include <pluck/error.hpp>

#include "accel/proximity/bodies/all_pairs.hpp"
#include "proximity/bodies/top_level_bvh.hpp"

namespace pluck::test {
namespace {

// The nodes whose boxes hold one of the leaves' centres, for each leaf: what a query would open.
double nodes_per_leaf(const accel::TopLevelBvh& tree) {
    const auto nodes = tree.nodes();
    double opened = 0;
    for (const auto& leaf : nodes) {
        const Vec3d point = leaf.volume.center();
        for (std::vector<std::uint32_t> stack(leaf.is_leaf() ? 1 : 0); !stack.empty();) {
            const auto& node = nodes[stack.back()];
            stack.pop_back();
            if (node.is_leaf() || min(max(point, node.volume.lower), node.volume.upper) != point)
                continue;
            ++opened;
            stack.insert(stack.end(), {node.first, node.first + 1});
        }
    }
    return 2 * opened / static_cast<double>(nodes.size() + 1);
}

Box3d unit_box_at(Vec3d lower) {
    return {lower, lower + Vec3d{1, 1, 1}};
}

TEST_CASE("bodies: answers follow the poses, through refits and rebuilds") {
    Random random(5);
    BodySet set(scattered_bodies(40, 6, random));
    const BodySet copy = set;
    const std::vector<BodyPair> before = colliding_pairs(copy);
    for (const double step : {0.1, 300.0, 2.0}) {
        std::vector<Transform> poses;
        for (const Body& body : copy.bodies())
            poses.push_back(shifted(random.in_cube(step), body.pose));
        set.set_poses(poses);
        AllPairs(set.bodies(), {}).check(1, {}, set);
        for (std::uint32_t i = 0; i < 40; i += 2) {
            set.set_pose(i, shifted(random.in_cube(3), copy.bodies()[i].pose));
        }
        AllPairs(set.bodies(), {}).check(1, {}, set);
    }
    CHECK(colliding_pairs(copy) == before);
    set = copy;
    CHECK(colliding_pairs(set) == before);
}

TEST_CASE("bodies: the top-level BVH stays good") {
    Random random(6);
    constexpr std::uint32_t count = 1024;
    std::vector<Box3d> boxes(count, unit_box_at({}));
    // A balanced tree has 10 levels, and a shuffled one opens hundreds of nodes.
    double most = 16;
    SUBCASE("built with all in one place") {}
    SUBCASE("built spread out") {
        for (Box3d& box : boxes) box = unit_box_at(random.in_cube(1e6));
    }
    accel::TopLevelBvh tree(boxes);
    const auto anywhere = [&](std::uint32_t i) {
        return unit_box_at(random.in_cube(30) + Vec3d{1e12, 1e12, 1e12} * (i % 2));
    };
    for (int round = 0; round < 2; ++round) {
        for (std::uint32_t i = 0; i < count; ++i) tree.set_box(i, anywhere(i));
        tree.refit();
        CHECK(nodes_per_leaf(tree) < most);
    }
    most *= 3;
    for (std::uint32_t i = 0; i < count; ++i) {
        tree.move(i, anywhere(i));
        if (i % 200 == 199) CHECK(nodes_per_leaf(tree) < most);
    }
}

TEST_CASE("bodies: sets with no pair give nothing") {
    const ProximityTree cube(loose_mesh(cube_faces(0, 1))), nothing{Mesh()};
    const BodySet none(std::vector<Body>{}), one({{cube}}), hollow({{nothing}, {cube}, {nothing}});
    for (const BodySet* set : {&none, &one, &hollow}) {
        CHECK(!any_collision(*set));
        CHECK(!nearest_pair(*set));
        CHECK(!nearest_pair(*set, none));
        CHECK(pairs_within(*set, 5).empty());
    }
    CHECK(colliding_pairs(hollow, one) == std::vector<BodyPair>{{1, 0}});
    const std::vector<std::uint32_t> moving{0};
    CHECK(any_collision_each(one, {moving, {}}).empty());
}

TEST_CASE("bodies: bad input is refused by name, and changes nothing") {
    using doctest::Contains;
    const Mesh mesh = loose_mesh(cube_faces(0, 1));
    const ProximityTree cube(mesh), other(mesh, proximity_presets().back().name);
    const Transform scaled{.x = {2, 0, 0}}, away = shifted({5, 0, 0});
    const double nan = std::numeric_limits<double>::quiet_NaN();
    CHECK_THROWS_WITH_AS(BodySet({{cube}, {cube, scaled}}), Contains("body 1: a pose is not rigid"),
                         InputError);
    CHECK_THROWS_WITH_AS(BodySet({{cube}, {other}}), Contains("body 1: its tree"), InputError);

    BodySet set({{cube}, {cube}});
    CHECK_THROWS_WITH_AS(set.set_pose(2, {}), Contains("no body 2"), InputError);
    CHECK_THROWS_AS(set.set_pose(0, shifted({nan, 0, 0})), InputError);
    CHECK_THROWS_WITH_AS(set.set_pose(0, shifted({0, 1e300, 0})), Contains("1e18"), InputError);
    CHECK_THROWS_AS(set.set_poses(std::vector{away}), InputError);
    CHECK_THROWS_AS(set.set_poses(std::vector{away, scaled}), InputError);
    CHECK(set.bodies()[0].pose == Transform{});
    CHECK(any_collision(set));

    CHECK_THROWS_WITH_AS(any_collision(set, {.ignored = {{2, 0}}}), Contains("ignored"),
                         InputError);
    CHECK_THROWS_AS(colliding_pairs(set, {.tolerance = -1}), InputError);
    CHECK_THROWS_AS(pairs_within(set, nan), InputError);
    CHECK_THROWS_AS(nearest_pair(set, BodySet({{other, away}})), InputError);

    const auto move = [&](const std::vector<std::uint32_t>& ids,
                          const std::vector<Transform>& poses) {
        any_collision_each(set, {ids, poses});
    };
    CHECK_THROWS_AS(move({}, {}), InputError);
    CHECK_THROWS_AS(move({2}, {away}), InputError);
    CHECK_THROWS_WITH_AS(move({1, 1}, {away, away}), Contains("twice"), InputError);
    CHECK_THROWS_AS(move({0, 1}, {away}), InputError);
    CHECK_THROWS_WITH_AS(move({1}, {away, scaled, scaled, scaled}),
                         Contains("configuration 1, body 1"), InputError);
}

}  // namespace
}  // namespace pluck::test
