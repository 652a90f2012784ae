#include <doctest/doctest.h>

#include <cmath>

#include <pluck/accel/rotation.hpp>
#include <pluck/error.hpp>

#include "support/random.hpp"

namespace pluck::test {
namespace {

double rotation_difference(const Transform& a, const Transform& b) {
    return length(a.x - b.x) + length(a.y - b.y) + length(a.z - b.z);
}

Transform by_quaternion(Vec3d axis, double radians) {
    const Vec3d v = axis * std::sin(radians / 2);
    return rotation_from_quaternion(v.x, v.y, v.z, std::cos(radians / 2));
}

}  // namespace

TEST_CASE("rotations from angles agree with quaternions, and right angles are exact") {
    constexpr auto radians = AngleUnit::radians, degrees = AngleUnit::degrees;
    constexpr Vec3d x{1, 0, 0}, y{0, 1, 0}, z{0, 0, 1};
    Random random(163);
    for (int i = 0; i < 50; ++i) {
        const Vec3d axis = random.direction(), t = random.in_cube(7);
        const Transform about_axis = by_quaternion(axis, t.x);
        CHECK(rotation_difference(
                  rotation_from_axis_angle(axis * 9.0, t.x * 45 / std::atan(1), degrees),
                  about_axis) < 1e-14);
        const Transform rpy = by_quaternion(z, t.z) * by_quaternion(y, t.y) * by_quaternion(x, t.x);
        CHECK(rotation_difference(rotation_from_euler("xyz", {t.x, t.y, t.z}, radians), rpy) <
              1e-14);
        CHECK(rotation_difference(rotation_from_euler("ZYX", {t.z, t.y, t.x}, radians), rpy) <
              1e-14);
        Transform rounded = rpy;
        rounded.y += random.in_cube(1e-4);
        CHECK(rotation_difference(nearest_rigid(rounded, 1e-4), rpy) < 5e-4);
        CHECK(std::abs(determinant(nearest_rigid(rounded, 1e-4)) - 1) < 1e-13);
    }
    CHECK(rotation_from_euler("ZYZ", {-270, 180, 720}, degrees) == Transform{-y, -x, -z, {}});
    CHECK_THROWS_AS(rotation_from_euler("xYz", {}, degrees), InputError);
    CHECK_THROWS_AS(rotation_from_euler("xxy", {}, degrees), InputError);
    CHECK_THROWS_AS(rotation_from_axis_angle({}, 1, degrees), InputError);
    CHECK_THROWS_AS(nearest_rigid({.x = x * 1.01}, 1e-4), InputError);
}

}  // namespace pluck::test
