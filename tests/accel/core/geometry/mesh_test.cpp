#include <doctest/doctest.h>

#include <pluck/accel/mesh.hpp>
#include <pluck/accel/transform.hpp>
#include <pluck/error.hpp>

#include "support/random.hpp"

namespace pluck::test {

TEST_CASE("a mesh refuses bad indices and coordinates") {
    CHECK_THROWS_AS(Mesh({{0, 0, 0}, {1, 0, 0}}, {{0, 1, 2}}), InputError);
    CHECK_THROWS_AS(Mesh({{0, NAN, 0}}, {{0, 0, 0}}), InputError);
    CHECK_THROWS_AS(Mesh({{0, 0, 1e30f}}, {{0, 0, 0}}), InputError);
}

TEST_CASE("a survey model keeps its millimetres and a nearby one keeps origin zero") {
    const std::vector<Vec3d> far{
        {500000.001, 4500000.002, 100}, {500003.002, 4500000, 100}, {500000, 4500002.003, 101}};
    const Mesh mesh = Mesh::from_positions(far, {{0, 1, 2}});
    for (std::size_t i = 0; i < far.size(); ++i) {
        CHECK(length(mesh.origin() + Vec3d(mesh.vertices()[i]) - far[i]) < 1e-6);
    }
    CHECK(Mesh::origin_for({{1, 1, 1}, {2, 2, 2}}) == Vec3d{});
}

TEST_CASE("a mesh keeps doubles only where floats cannot hold its corners") {
    const auto wedge = [](double height) {
        const std::vector<Vec3d> positions{{0, 0, 0}, {1, 0, 0}, {0, 0, height}, {1e9 + 0.1, 0, 0}};
        return Mesh::from_positions(positions, {{0, 1, 2}});
    };
    CHECK_FALSE(wedge(0.75).has_doubles());
    const Mesh mesh = wedge(0.7);
    CHECK(mesh.precise_corners(0)[2].z == 0.7);
    CHECK(mesh.corners(0)[2].z == 0.7f);
    CHECK(mesh.rounding_error() == 0.7 - double{0.7f});
    CHECK(mesh.normal(0) == Vec3d{0, -1, 0});
    CHECK(mesh.without_doubles().precise_vertex(2).z == double{0.7f});
    CHECK_THROWS_AS(mesh.with_doubles({}), InputError);

    CHECK(wedge(700).scaled(0.001).precise_vertex(2).z == 0.7);
    CHECK(wedge(3).scaled(25.4).precise_vertex(2).z == 76.2);
    CHECK_THROWS_AS(mesh.scaled(-1), InputError);
}

TEST_CASE("a transform's inverse undoes it") {
    Random random(1);
    const Transform map{random.in_cube(), random.in_cube(), random.in_cube(), random.in_cube()};
    const Vec3d point = random.in_cube();
    CHECK(length(inverse(map).point(map.point(point)) - point) < 1e-12);
    CHECK_THROWS_AS(inverse(Transform{.z = {0, 0, 0}}), InputError);
}

TEST_CASE("a quaternion turns counter-clockwise about its axis") {
    CHECK(length(rotation_from_quaternion(0, 0, 3, 3).vector({1, 0, 0}) - Vec3d{0, 1, 0}) < 1e-15);
    CHECK_THROWS_AS(rotation_from_quaternion(0, 0, 0, 0), InputError);
}

}  // namespace pluck::test
