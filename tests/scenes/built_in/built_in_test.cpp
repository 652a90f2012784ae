#include <doctest/doctest.h>

#include <algorithm>

#include <pluck/accel/runtime.hpp>
#include <pluck/error.hpp>
#include <pluck/internal/primitives.hpp>
#include <pluck/scenes/built_in.hpp>

namespace pluck::test {
namespace {

void check_complete(const Scene& scene) {
    REQUIRE(scene.shapes.size() == 1);
    const Shape& shape = scene.shapes[0];
    CHECK(scene.camera);
    CHECK(shape.normals.size() == shape.mesh.vertices().size());
    CHECK(shape.triangle_materials.size() == shape.mesh.triangles().size());
    CHECK(std::ranges::max(shape.triangle_materials) < scene.materials.size());
    CHECK(std::ranges::all_of(shape.normals, [](Vec3f normal) {
        return normal == Vec3f{} || std::abs(length(normal) - 1) < 1e-5f;
    }));
}

}  // namespace

TEST_CASE("built-in scenes are complete, and have about the triangles asked for") {
    CHECK(triangle_count(make_built_in_scene("cornell")) == 32);
    for (const BuiltInScene& about : built_in_scenes()) {
        if (about.triangles == 0 || about.name.starts_with("pipes-")) continue;
        INFO(std::string(about.name));
        check_complete(make_built_in_scene(about.name, {.triangles = 1}));
        for (const std::size_t triangles : {30'000, 200'000}) {
            const Scene scene = make_built_in_scene(about.name, {.triangles = triangles});
            check_complete(scene);
            CHECK(triangle_count(scene) == doctest::Approx(triangles).epsilon(0.05));
        }
    }
}

TEST_CASE("the views of the plant share its geometry, for any number of threads") {
    const Mesh plant = make_built_in_scene("pipes", {.triangles = 20'000}).shapes[0].mesh;
    const ThreadLimit one(1);
    for (const char* view : {"pipes-top", "pipes-front", "pipes-north", "pipes-inside"}) {
        const Scene scene = make_built_in_scene(view, {.triangles = 20'000});
        CHECK(std::ranges::equal(scene.shapes[0].mesh.vertices(), plant.vertices()));
    }
}

TEST_CASE("a mesh replaces the central object, in the scenes that have one") {
    scenes::MeshBuilder builder;
    const auto with_ball = [&](const BuiltInScene& about, int frequency) {
        scenes::add_sphere(builder, {500, 0, 0}, 40, frequency);
        return make_built_in_scene(about.name, {.triangles = 1000, .mesh = builder.take_mesh()});
    };
    for (const BuiltInScene& about : built_in_scenes()) {
        if (!about.takes_mesh) {
            CHECK_THROWS_AS(with_ball(about, 1), InputError);
            continue;
        }
        const Scene coarse = with_ball(about, 1), fine = with_ball(about, 3);
        check_complete(fine);
        CHECK(triangle_count(fine) - triangle_count(coarse) == 160);
        CHECK(world_bounds(fine).upper.x < 400);
    }
}

TEST_CASE("unknown scenes and impossible counts are refused") {
    CHECK(find_built_in_scene("teapot") == nullptr);
    CHECK_THROWS_AS(make_built_in_scene("teapot"), InputError);
    CHECK_THROWS_AS(make_built_in_scene("cornell", {.triangles = 100}), InputError);
    CHECK_THROWS_AS(make_built_in_scene("maple", {.triangles = 0}), InputError);
    CHECK_THROWS_AS(make_built_in_scene("maple", {.triangles = 100'000'001}), InputError);
}

}  // namespace pluck::test
