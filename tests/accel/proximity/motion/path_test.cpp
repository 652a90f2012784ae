#include <pluck/accel/motion.hpp>

#include <pluck/error.hpp>

#include "accel/proximity/solids.hpp"

namespace pluck::test {
namespace {

double pose_difference(const Transform& a, const Transform& b) {
    return length(a.x - b.x) + length(a.y - b.y) + length(a.z - b.z) +
           length(a.translation - b.translation);
}

}  // namespace

TEST_CASE("between two poses, zero goes straight and the rotation is steady and the shorter one") {
    Random random(1);
    for (int trial = 0; trial < 300; ++trial) {
        const Transform start = random.rotation();
        const Vec3d axis = random.direction(), here = random.in_cube(), there = random.in_cube();
        const double angle = trial % 3 ? random.uniform(0, 6.28) : std::pow(10, -trial / 20.0);
        const double shorter = std::remainder(angle, 2 * std::numbers::pi), time = random.uniform();
        const Transform pose = pose_between(
            shifted(here, start), shifted(there, turned_about(axis, angle) * start), time);
        CHECK(pose_difference(pose, shifted(here + (there - here) * time,
                                            turned_about(axis, shorter * time) * start)) < 1e-13);
    }
}

TEST_CASE("half a turn goes counter-clockwise about the axis whose largest component is positive") {
    Random random(2);
    for (const Vec3d axis : {Vec3d{0, 0, 1}, Vec3d{-1, 3, 2}, Vec3d{1, -1, 0}, Vec3d{1, -1, -1}}) {
        for (const double excess : {-1e-7, 0.0, 1e-7}) {
            const Transform start = random.rotation();
            const Transform end = turned_about(-axis, std::numbers::pi + excess) * start;
            const Transform quarter = turned_about(axis, (std::numbers::pi - excess) / 2) * start;
            CHECK(pose_difference(pose_between(start, end, 0.5), quarter) < 1e-13);
        }
    }
    CHECK_THROWS_AS(pose_between({}, {.x = {2, 0, 0}}, 0.5), InputError);
    CHECK_THROWS_AS(pose_between({}, {}, std::nan("")), InputError);
}

}  // namespace pluck::test
