#include <pluck/accel/motion.hpp>

#include <pluck/accel/closest_point.hpp>
#include <pluck/error.hpp>

#include "accel/proximity/solids.hpp"
#include "support/isas.hpp"

namespace pluck::test {
namespace {

// A square in the plane x = 0, with no thickness.
std::vector<WorldTriangle> foil_faces(double half) {
    return grid_faces(1, 1,
                      [=](int i, int j) { return Vec3d{0, 2.0 * i - 1, 2.0 * j - 1} * half; });
}

// Between samples, the gap cannot close faster than `speed`. So the result is before any contact,
// and is where the gap has first fallen to `least` beyond the tolerance, or is past 1.
template <class Gap>
double sampled_until_near(const Gap& gap_at, double speed, double least) {
    double time = 0;
    while (time <= 1) {
        const double gap = gap_at(time);
        if (gap <= least) break;
        time += gap / speed;
    }
    return time;
}

// Returns whether there was a contact after the start.
bool check_random_motion(const ProximityTree& a, const ProximityTree& b, const Setting& setting,
                         double tolerance, Random& random) {
    // B's zero goes straight, so a mesh that is stored far from it can turn only a little.
    const double arm = length(setting.center) / setting.scale;
    const double angle = random.below(4) ? random.uniform(0, 3.1) / std::sqrt(1 + arm) : 0;
    const Vec3d axis = random.direction();
    const Transform start = random.rotation(), fixed = setting.pose(random.rotation(), {});
    const Transform from = setting.pose(start, random.direction() * 2.5);
    const Transform to = setting.pose(turned_about(axis, angle) * start, random.in_cube(2.5));
    const auto pose_at = [&](double time) {
        return shifted(from.translation + (to.translation - from.translation) * time,
                       turned_about(axis, angle * time) * start);
    };
    const auto gap_at = [&](double time) {
        return distance(a, fixed, b, pose_at(time)).distance - tolerance;
    };
    const MotionResult result = collide_continuous(a, fixed, b, from, to, {tolerance});
    const double speed = setting.scale * (7 + 2.5 * angle + arm * angle * angle);
    const double near = sampled_until_near(gap_at, speed, 1e-4 * setting.scale);
    CHECK(result.time >= std::min(near, 1.0));
    for (int i = 0; i <= 40 && result.time > 0; ++i) {
        // Densely where the first sampling stopped, and evenly up to the end.
        const double share = i < 20 ? std::pow(0.5, i) : (i - 20) / 20.0;
        const double time = std::min(near, result.time) + std::max(result.time - near, 0.0) * share;
        CHECK(gap_at(time) > 0);
    }
    if (!result.collides) return false;
    const Transform pose = pose_at(result.time);
    const WorldTriangle on_a = world_triangle(a.mesh(), fixed, result.triangles.a);
    const WorldTriangle on_b = world_triangle(b.mesh(), pose, result.triangles.b);
    CHECK(gap_at(result.time) < setting.noise());
    CHECK(point_distance(on_a, result.point) < 1e-7 * setting.scale + setting.noise());
    CHECK(point_distance(on_b, result.point) < tolerance + 1e-7 * setting.scale + setting.noise());
    if (result.time > 0) {
        const Vec3d across = result.point + result.normal * tolerance;
        CHECK(point_distance(on_b, across) < 1e-6 * setting.scale + setting.noise());
    }
    return result.time > 0;
}

}  // namespace

TEST_CASE("continuous collision agrees with dense samples at any scale and place") {
    for_each_isa([] {
        Random random(3);
        int contacts = 0, trials = 0;
        for (const Setting& setting : all_settings) {
            INFO("scale ", setting.scale, ", stored at ", setting.center.y);
            const std::array trees{setting.tree(torus_faces(6)),
                                   setting.tree(cube_faces(-0.6, 0.6)),
                                   setting.tree(rubble_faces(60, random))};
            for (int i = 0; i < 18; ++i, ++trials) {
                const double tolerance = i < 9 ? 0 : 0.05 * setting.scale;
                contacts +=
                    check_random_motion(trees[i % 3], trees[i / 3 % 3], setting, tolerance, random);
            }
        }
        CHECK(contacts > trials / 3);
        CHECK(contacts < trials);
    });
}

TEST_CASE("no foil is too thin for a bullet, nor any bullet too fast") {
    const ProximityTree foil = tree_of_faces(foil_faces(1));
    const ProximityTree bullet = tree_of_faces(ellipsoid_faces({1e-3, 1e-3, 1e-3}, 8));
    for (const double way : {1.0, 1e4, 1e9}) {
        const auto shot = [&](double y, double tolerance) {
            return collide_continuous(foil, {}, bullet, shifted({-way, y, 0}),
                                      shifted({3 * way, y, 0}), {tolerance});
        };
        for (const double tolerance : {0.0, 0.25}) {
            const MotionResult hit = shot(0.5, tolerance);
            const double exact = (way - 1e-3 - tolerance) / (4 * way);
            CHECK(hit.time <= exact);
            CHECK(hit.time > exact - 1e-12);
            CHECK(length(hit.point - Vec3d{0, 0.5, 0}) < 1e-9);
            CHECK(length(hit.normal - Vec3d{-1, 0, 0}) < 1e-9);
        }
        CHECK_FALSE(shot(1.002, 0).collides);
        CHECK(shot(1.002, 0).time == 1);
    }
}

TEST_CASE("a mesh swings about the zero of its own coordinates, however far that is") {
    for (const double radius : {2.0, 1e6}) {
        // A point on the y axis, and a foil in its way at 0.5 along -x.
        const Vec3d tip{0, radius, 0};
        const ProximityTree point = tree_of_faces({{tip, tip, tip}});
        const ProximityTree foil = tree_of_faces(mapped(foil_faces(1), 1, {-0.5, radius, 0}));
        const MotionResult hit = collide_continuous(foil, {}, point, turned_about({0, 0, 1}, -1),
                                                    turned_about({0, 0, 1}, 2));
        const double exact = (1 + std::asin(0.5 / radius)) / 3;
        CHECK(hit.time <= exact);
        CHECK(hit.time > exact - 1e-12);
        // Further apart, the shorter way leads round the other side.
        CHECK_FALSE(collide_continuous(foil, {}, point, turned_about({0, 0, 1}, -1.5),
                                       turned_about({0, 0, 1}, 2))
                        .collides);
    }
}

TEST_CASE("a corner that swings past a wall touches it only if it reaches that far") {
    const ProximityTree wall = tree_of_faces(foil_faces(5));
    const ProximityTree spike = tree_of_faces({{{{1, 0, 0}, {0, 0.1, 0}, {0, 0, 0.1}}}});
    const auto swing = [&](double gap) {
        const Vec3d place{-1 - gap, 0, 0};
        return collide_continuous(wall, {}, spike, shifted(place, turned_about({0, 0, 1}, -1)),
                                  shifted(place, turned_about({0, 0, 1}, 1)));
    };
    CHECK_FALSE(swing(1e-10).collides);
    CHECK(swing(1e-10).cost.triangle_tests < 500);
    CHECK(swing(0).time <= 0.5);
    CHECK(swing(0).time > 0.5 - 1e-6);
    CHECK(swing(-1e-4).time == doctest::Approx((1 - std::acos(1 - 1e-4)) / 2).epsilon(1e-10));
}

TEST_CASE("sliding and spinning at a tiny gap is free, and takes few tests") {
    const ProximityTree table = tree_of_faces(block_faces({-4, -4, -1}, {4, 4, 0}, 16));
    const ProximityTree crate = tree_of_faces(block_faces({-1, -1, 0}, {1, 1, 1}, 8));
    const Transform frame = shifted({3, 2, 1}, Random(4).rotation());
    for (const double gap : {1e-3, 1e-7, 1e-11}) {
        for (const double angle : {0.0, 3.0}) {
            const auto slide = [&](double end_gap) {
                const Transform to = shifted({2.5, 1, end_gap}, turned_about({0, 0, 1}, angle));
                return collide_continuous(table, frame, crate, frame * shifted({-6, 0, gap}),
                                          frame * to);
            };
            CHECK_FALSE(slide(gap).collides);
            CHECK(slide(gap).cost.triangle_tests < 20000);
            CHECK(slide(-gap).time <= 0.5);
            CHECK(slide(-gap).time > 0.5 - 1e-12 / gap);
        }
    }
}

TEST_CASE("a face that rolls about an edge at a tiny gap ends in bounded time") {
    const ProximityTree blade = tree_of_faces({{{{0, 0, -1}, {0, 0, 1}, {0, -1, 0}}}});
    const auto roll = [&](double gap) {
        const ProximityTree lid = tree_of_faces({{{{-2, gap, -2}, {2, gap, -2}, {0, gap, 3}}}});
        return collide_continuous(blade, {}, lid, turned_about({0, 0, 1}, -1),
                                  turned_about({0, 0, 1}, 1));
    };
    CHECK_FALSE(roll(1e-4).collides);
    CHECK(roll(1e-4).cost.triangle_tests < 1000);
    CHECK_FALSE(roll(1e-7).collides);
    CHECK(roll(1e-7).cost.triangle_tests < 30000);
    CHECK(roll(1e-12).cost.triangle_tests < 1000);
}

TEST_CASE("a motion that starts or ends in contact collides, as the poses themselves do") {
    for_each_preset([](std::string_view preset) {
        const ProximityTree big(loose_mesh(cube_faces(0, 4)), preset);
        const ProximityTree small(loose_mesh(cube_faces(1, 2)), preset);
        const Transform touching = shifted({3, 0, 0}), away = shifted({5, 0, 0});
        CHECK(collide_continuous(big, {}, small, touching, away).time == 0);
        CHECK(collide_continuous(big, {}, small, away, touching).collides);
        CHECK(collide_continuous(big, {}, small, away, touching).time > 1 - 1e-12);
        CHECK_FALSE(collide_continuous(big, {}, small, away, away).collides);
        CHECK(collide_continuous(big, {}, small, away, away, {.tolerance = 2}).time == 0);

        CHECK(collide_continuous(big, {}, small, {}, away).time == doctest::Approx(0.4));
        const MotionResult within = collide_continuous(big, {}, small, {}, away, {.solid = true});
        CHECK(within.collides);
        CHECK(within.time == 0);
        CHECK(within.triangles == TrianglePair{});
        CHECK(inside(big, within.point));
    });
}

TEST_CASE("a path has an answer for each step, and bad input is refused") {
    const ProximityTree ring = tree_of_faces(torus_faces(6));
    Random random(5);
    std::vector<Transform> path(30);
    for (Transform& pose : path) pose = shifted(random.in_cube(3), random.rotation());
    const std::vector<MotionResult> steps = collide_along(ring, {}, ring, path);
    REQUIRE(steps.size() == 29);
    for (std::size_t i = 0; i < steps.size(); ++i) {
        CHECK(steps[i].time == collide_continuous(ring, {}, ring, path[i], path[i + 1]).time);
    }
    CHECK(collide_along(ring, {}, ring, {}).empty());
    CHECK_FALSE(collide_continuous(ring, {}, ProximityTree(Mesh()), {}, path[0]).collides);
    CHECK_THROWS_AS(collide_continuous(ring, {}, ring, {}, {}, {.tolerance = -1}), InputError);
    CHECK_THROWS_AS(collide_continuous(ring, {}, ring, {}, shifted({1e19, 0, 0})), InputError);
    path[7].x *= 2;
    CHECK_THROWS_WITH_AS(collide_along(ring, {}, ring, path), doctest::Contains("pose 7"),
                         InputError);
}

}  // namespace pluck::test
