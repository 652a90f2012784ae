// Error bounds, limits, hints, lists of poses and threads.
#include <doctest/doctest.h>

#include <thread>

#include <pluck/accel/closest_point.hpp>
#include <pluck/accel/runtime.hpp>

#include "accel/proximity/fixtures.hpp"

namespace pluck::test {
namespace {

// A tumbling approach from well apart into contact.
std::vector<Transform> approach(int steps) {
    std::vector<Transform> poses;
    for (int i = 0; i < steps; ++i) {
        const double time = static_cast<double>(i) / steps;
        poses.push_back(
            shifted({4 - 2.2 * time, 0.3, 0.2}, rotation_from_quaternion(time, 0.2, 0.1, 1)));
    }
    return poses;
}

template <class Result>
std::uint64_t total_tests(const std::vector<Result>& results) {
    std::uint64_t sum = 0;
    for (const Result& result : results) {
        sum += result.cost.volume_tests + result.cost.triangle_tests;
    }
    return sum;
}

bool same_answer(const DistanceResult& a, const DistanceResult& b) {
    return a.distance == b.distance && a.point_a == b.point_a && a.point_b == b.point_b &&
           a.triangles == b.triangles;
}

}  // namespace

TEST_CASE("error bounds hold, and buy speed") {
    const Mesh torus = loose_mesh(torus_faces(10));
    const std::vector<Transform> poses = approach(8);
    for_each_preset([&](std::string_view preset) {
        const ProximityTree tree(torus, preset);
        const auto exact = distance_each(tree, {}, tree, poses);
        const auto relative = distance_each(tree, {}, tree, poses, {.relative_error = 0.25});
        const auto absolute = distance_each(tree, {}, tree, poses, {.absolute_error = 0.2});
        for (std::size_t i = 0; i < poses.size(); ++i) {
            CHECK(relative[i].distance >= exact[i].distance - 1e-14);
            CHECK(relative[i].distance <= exact[i].distance * 1.25);
            CHECK(absolute[i].distance >= exact[i].distance - 1e-14);
            CHECK(absolute[i].distance <= exact[i].distance + 0.2);
        }
        CHECK(total_tests(relative) < total_tests(exact));
        CHECK(total_tests(absolute) < total_tests(exact));
    });
}

TEST_CASE("closer than is strict, and stops early either way") {
    const Mesh torus = loose_mesh(torus_faces(8)), cube = loose_mesh(cube_faces(0, 1));
    const std::vector<Transform> poses{approach(4)[0]};
    for_each_preset([&](std::string_view preset) {
        const ProximityTree box(cube, preset), tree(torus, preset);
        CHECK_FALSE(closer_than(box, {}, box, shifted({3, 0, 0}), 2));
        CHECK(closer_than(box, {}, box, shifted({3, 0, 0}), 2 + 1e-12));
        CHECK_FALSE(closer_than(box, {}, box, {}, 0));

        const auto exact = distance_each(tree, {}, tree, poses);
        const auto far = distance_each(tree, {}, tree, poses, {.max_distance = 0.5});
        const auto near = distance_each(tree, {}, tree, poses, {.stop_below = 9});
        CHECK(std::isinf(far[0].distance));
        CHECK(far[0].triangles == TrianglePair{});
        CHECK(near[0].distance < 9);
        CHECK(total_tests(far) < total_tests(exact));
        CHECK(total_tests(near) < total_tests(exact));
    });
}

TEST_CASE("hints save work and change no distance") {
    const Mesh torus = loose_mesh(torus_faces(8));
    const std::vector<Transform> poses = approach(48);
    for_each_preset([&](std::string_view preset) {
        const ProximityTree tree(torus, preset);
        const auto cold = distance_each(tree, {}, tree, poses);
        const auto warm =
            distance_each(tree, {}, tree, poses, {.options = {.smooth_motion = true}});
        for (std::size_t i = 0; i < poses.size(); ++i) {
            CHECK(std::abs(warm[i].distance - cold[i].distance) < 1e-13);
        }
        CHECK(total_tests(warm) < total_tests(cold));

        const CollisionResult all = collide(tree, {}, tree, poses.back(), {.all_pairs = true});
        REQUIRE(all.collides);
        const ProximityOptions hinted{.hint = all.pairs.back()}, wild{.hint = {7, 1'000'000}};
        CHECK(collide(tree, {}, tree, poses.back(), {false, hinted}).cost.volume_tests == 0);
        CHECK(collide(tree, {}, tree, poses.back(), {true, hinted}).pairs == all.pairs);
        CHECK(same_answer(distance(tree, {}, tree, poses[0], {.options = wild}), cold[0]));
    });
}

TEST_CASE("distant meshes take few tests") {
    const ProximityTree tree(loose_mesh(torus_faces(32)));
    const DistanceResult result = distance(tree, {}, tree, shifted({4.5e6, 0, 0}));
    CHECK(std::abs(result.distance - (4.5e6 - 2.4)) < 1e-6);
    CHECK(result.cost.triangle_tests < 1000);
}

TEST_CASE("parallel flat faces take few tests, however far apart") {
    std::vector<WorldTriangle> faces;
    for (int cell = 0; cell < 32 * 32; ++cell) {
        const Vec3d corner{std::floor(cell / 32.0), cell % 32 * 1.0, 0};
        faces.push_back({corner, corner + Vec3d{1, 0, 0}, corner + Vec3d{0, 1, 0}});
    }
    const ProximityTree sheet(loose_mesh(faces));
    for (const double height : {10.0, 1e4, 1e8}) {
        const DistanceResult result = distance(sheet, {}, sheet, shifted({0.25, 0.5, height}));
        CHECK(std::abs(result.distance - height) <= 1e-14 * height);
        CHECK(result.cost.triangle_tests < 5 * faces.size());
    }
}

TEST_CASE("trees and lists of poses are the same for any number of threads") {
    const Mesh torus = loose_mesh(torus_faces(40));
    const std::vector<Transform> poses = approach(100);
    const auto answers = [&](int threads) {
        const ThreadLimit limit(threads);
        const ProximityTree tree(torus);
        return distance_each(tree, {}, tree, poses, {.options = {.smooth_motion = true}});
    };
    const auto one = answers(1), many = answers(4);
    CHECK(std::ranges::equal(one, many, same_answer));
    CHECK(total_tests(one) == total_tests(many));
}

// The threads are the test's own, so that ThreadSanitizer sees every way in which they synchronise.
TEST_CASE("many threads query one pair of trees") {
    const ThreadLimit serial_builds(1);
    const Mesh torus = loose_mesh(torus_faces(6)), cube = loose_mesh(cube_faces(-0.1, 0.1));
    const std::vector<Transform> poses = approach(6);
    const auto answers = [&](const ProximityTree& a, const ProximityTree& b) {
        std::vector<double> list;
        for (const Transform& pose : poses) {
            list.push_back(distance(a, {}, b, pose, {.options = {.solid = true}}).distance);
            list.push_back(collide(a, {}, a, pose, {.all_pairs = true}).pairs.size());
            list.push_back(closest_point(a, pose.translation, {.signed_distance = true}).distance);
        }
        list.push_back(distance_each(a, {}, b, poses).back().distance);
        list.push_back(self_intersections(a).size());
        return list;
    };
    for_each_preset([&](std::string_view preset) {
        // These are new, so the threads also race for all that is built on first use.
        const ProximityTree a(torus, preset), b(cube, preset);
        std::array<std::vector<double>, 8> results;
        std::vector<std::thread> threads;
        threads.reserve(results.size());
        for (auto& result : results) threads.emplace_back([&] { result = answers(a, b); });
        for (std::thread& thread : threads) thread.join();
        const auto expected = answers(ProximityTree(torus, preset), ProximityTree(cube, preset));
        for (const auto& result : results) CHECK(result == expected);
    });
}

}  // namespace pluck::test
