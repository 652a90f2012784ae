#include <doctest/doctest.h>

#include <cmath>

#include "renderer/support/models.hpp"

namespace pluck::test {
namespace {

Camera chosen_camera(const Scene& scene, RenderOptions options = {}) {
    options.integrator = Integrator::ao;
    return Renderer(scene, options).camera();
}

ViewChoice chosen_view(const Scene& scene, ViewChoice asked = ViewChoice::automatic) {
    return Renderer(scene, {.integrator = Integrator::ao, .view = asked}).choices().view;
}

/// The height of the picture at the point that is looked at.
double framed_height(const Camera& camera) {
    return 2 * length(camera.eye - camera.look_at) * std::tan(camera.fov * pi / 360);
}

Shape with_reversed_winding(const Shape& shape) {
    std::vector<Triangle> triangles(shape.mesh.triangles().begin(), shape.mesh.triangles().end());
    for (Triangle& triangle : triangles) std::swap(triangle[1], triangle[2]);
    return {Mesh({shape.mesh.vertices().begin(), shape.mesh.vertices().end()}, triangles)};
}

/// Thick walls around a floor of 6 by 4, and 3 high.
Scene walled_model(bool roof) {
    Scene scene{.kind = SceneKind::model};
    add_block(scene, {-3.1, -0.1, -2.1}, {3.1, 0, 2.1}, matte(0.2f));
    for (const double side : {-1, 1}) {
        add_block(scene, {side * 3.05 - 0.05, 0, -2.1}, {side * 3.05 + 0.05, 3, 2.1});
        add_block(scene, {-3, 0, side * 2.05 - 0.05}, {3, 3, side * 2.05 + 0.05});
    }
    if (roof) add_block(scene, {-3.1, 3, -2.1}, {3.1, 3.1, 2.1});
    return scene;
}

TEST_CASE("the subject fills the picture, whatever comes with it") {
    Scene scene = ball_model();
    const auto add_strays = [&] {
        add_shape(scene, square(), {}, placed({150, 40, -90}, 0.01));
        add_shape(scene, square(), {}, placed({-30, -60, 5}, 0.7));
        add_shape(scene, cube(), {}, placed({9, 1, 0}, 0.01));
    };
    SUBCASE("stray triangles") {
        add_strays();
    }
    SUBCASE("a vast floor") {
        add_shape(scene, floor_shape(4000), {});
    }
    SUBCASE("a floor with more triangles than it") {
        add_shape(scene, floor_shape(12, 40), {});
    }
    SUBCASE("a small floor") {
        add_shape(scene, floor_shape(4), {});
    }
    SUBCASE("a floor that faces down") {
        add_shape(scene, with_reversed_winding(floor_shape(20)), {});
    }
    SUBCASE("a slab and strays") {
        add_block(scene, {-10, -0.3, -10}, {10, 0, 10});
        add_strays();
    }
    SUBCASE("a curved backdrop") {
        const auto sweep = [](double u, double v) {
            const double bend = std::max(v - 0.5, 0.0);
            return Vec3d{16 * u - 8, 40 * bend * bend, 8 - 16 * v};
        };
        add_shape(scene, grid_shape(8, sweep), {});
    }
    SUBCASE("a floor and a dome") {
        add_shape(scene, floor_shape(100), {});
        add_shape(scene, with_reversed_winding(ball()), {}, placed({}, 50));
    }
    SUBCASE("a dome that faces outwards") {
        add_shape(scene, ball(), {}, placed({}, 50));
    }
    for (const double scale : {1.0, 1000.0}) {
        const Camera camera = chosen_camera(moved(scene, placed({}, scale)));
        CHECK(length(camera.look_at / scale - Vec3d{0, 1, 0}) < 0.05);
        CHECK(framed_height(camera) / scale == about(2.4, 0.05));
        CHECK(camera.up == Vec3d{0, 1, 0});
    }
}

TEST_CASE("what belongs to the subject is not taken for a stray or a backdrop") {
    Scene scene = ball_model();
    SUBCASE("a second object") {
        add_block(scene, {7, 0, -1}, {9, 2, 1});
    }
    SUBCASE("a table") {
        add_block(scene, {-5, -0.2, -3}, {5, 0, 3});
        for (const double x : {-5.0, 4.7}) add_block(scene, {x, -6, -3}, {x + 0.3, -0.2, 3});
    }
    SUBCASE("the screen that it holds up") {
        add_block(scene, {-6, 2, -0.1}, {6, 9, 0.1});
    }
    SUBCASE("its casing") {
        add_block(scene, {-4, -3, -4}, {4, 5, 4});
    }
    SUBCASE("the body that it is a knob of") {
        add_block(scene, {-20, -30, -20}, {20, 0, 20});
    }
    CHECK(framed_height(chosen_camera(scene, {.view = ViewChoice::outside})) > 6);
}

TEST_CASE("a subject among many instances is found too") {
    Scene scene = ball_model();
    for (int i = 1; i < 1000; ++i) {
        scene.instances.push_back({0, placed(Vec3d(Vec3<int>{i % 10, 1 + i / 100, i / 10 % 10}))});
    }
    const double alone = framed_height(chosen_camera(scene));
    add_shape(scene, floor_shape(1000), {});
    CHECK(framed_height(chosen_camera(scene)) == about(alone));
}

TEST_CASE("a model of points or lines, or of any size, still gets a camera") {
    const std::vector<Vec3f> corners{{0, 0, 0}, {1, 0, 0}, {0, 1, 1}};
    for (const std::vector<Triangle>& triangles :
         {std::vector<Triangle>{{0, 0, 0}, {1, 1, 1}}, {{0, 1, 1}}, {{0, 1, 2}}}) {
        for (const double scale : {1e-12, 1.0, 1e15}) {
            Scene scene = bare({Mesh(corners, triangles)}, placed({}, scale));
            scene.kind = SceneKind::model;
            const Camera camera = Renderer(scene, {.ground = true}).camera();
            CHECK(framed_height(camera) > 0.3 * scale);
            CHECK(framed_height(camera) < 3 * scale);
        }
    }
}

TEST_CASE("a wall in front of the subject is walked around") {
    Scene scene = ball_model();
    add_shape(scene, square(), {}, placed({0, 0, 2}, 20));
    CHECK(chosen_camera(scene).eye.z < 2);
}

TEST_CASE("an open box is seen from outside, and a furnished room from inside") {
    Scene room = walled_model(true);
    CHECK(chosen_view(walled_model(false)) == ViewChoice::outside);
    CHECK(chosen_view(room) == ViewChoice::outside);
    for (const double x : {-2, 0, 2}) {
        add_shape(room, ball(), {}, placed({x, 0.5, x / 2}, 0.5));
    }
    CHECK(chosen_view(room) == ViewChoice::inside);
    CHECK(chosen_camera(room).up == Vec3d{0, 1, 0});
    CHECK(chosen_camera(moved(room, y_to_z_up)).up == Vec3d{0, 0, 1});
    add_shape(room, floor_shape(500), {}, placed({0, -0.1, 0}));
    CHECK(chosen_view(room) == ViewChoice::inside);
}

TEST_CASE("a room that lacks a wall is seen through the opening, or from inside if it is wide") {
    const auto stage = [](double half_width) {
        Scene scene{.kind = SceneKind::model};
        const Shape room = cube(true);
        std::vector<Triangle> walls;
        for (std::size_t i = 0; i < room.mesh.triangles().size(); ++i) {
            const auto [a, b, c] = room.mesh.corners(i);
            if (a.z + b.z + c.z < 3) walls.push_back(room.mesh.triangles()[i]);
        }
        add_shape(scene, {Mesh({room.mesh.vertices().begin(), room.mesh.vertices().end()}, walls)},
                  {}, spanning({-half_width, 0, -1}, {half_width, 2, 1}));
        add_shape(scene, ball(), {}, placed({0.3, 0.3, 0}, 0.3));
        add_shape(scene, ball(), {}, placed({0.5 - half_width, 0.1, 0}, 0.1));
        return scene;
    };
    const Camera camera = chosen_camera(stage(1));
    CHECK(length(camera.look_at - Vec3d{0, 1, 0}) < 0.01);
    CHECK(normalize(camera.eye - camera.look_at).z == about(1, 1e-6));
    CHECK(chosen_view(stage(3)) == ViewChoice::inside);
}

TEST_CASE("a view that is asked for is taken, also in place of the scene's camera") {
    Scene scene = walled_model(true);
    scene.camera = Camera{.eye = {0, 1, 30}};
    const auto is_inside = [&](ViewChoice view) {
        const Vec3d eye = chosen_camera(scene, {.view = view}).eye;
        return std::abs(eye.x) < 3 && eye.y > 0 && eye.y < 3 && std::abs(eye.z) < 2;
    };
    CHECK(chosen_camera(scene).eye == scene.camera->eye);
    CHECK(is_inside(ViewChoice::inside));
    CHECK(!is_inside(ViewChoice::outside));
    CHECK(chosen_view(scene, ViewChoice::outside) == ViewChoice::outside);
}

TEST_CASE("a model's camera that sees nothing, or only the inside of the model, is set aside") {
    Scene scene = ball_model();
    SUBCASE("facing away") {
        scene.camera = Camera{.eye = {0, 0, 5}, .look_at = {0, 0, 9}};
    }
    SUBCASE("within") {
        scene.camera = Camera{.eye = {0, 1, 0.5}};
    }
    CHECK(chosen_view(scene) == ViewChoice::outside);
    scene.kind = SceneKind::native;
    CHECK(chosen_view(scene) == ViewChoice::automatic);
}

TEST_CASE("up comes from the format, or else from the shape, textured or not") {
    Scene scene{.kind = SceneKind::model};
    SUBCASE("terrain") {
        Shape hills = grid_shape(16, [](double u, double v) {
            return Vec3d{u, 0.2 * std::sin(7 * u) * std::cos(5 * v), -v};
        });
        hills.uvs.resize(hills.mesh.vertices().size());
        add_shape(scene, hills, {});
    }
    SUBCASE("a thin figure with its arms out") {
        add_block(scene, {-0.2, 0.8, -0.1}, {0.2, 1.8, 0.1});
        add_block(scene, {-0.9, 1.4, -0.05}, {0.9, 1.5, 0.05});
        for (const double x : {-0.2, 0.05}) add_block(scene, {x, 0, -0.1}, {x + 0.15, 0.8, 0.15});
    }
    SUBCASE("a car") {
        add_shape(scene, ball(), {}, spanning({-1, -0.3, -2.5}, {1, 0.5, 2.5}));
        add_shape(scene, ball(), {}, placed({0, 0.5, -0.6}, 0.7));
        for (const Vec3d wheel :
             {Vec3d{-1, -0.4, -2}, {1, -0.4, -2}, {-1, -0.4, 1.5}, {1, -0.4, 1.5}}) {
            add_shape(scene, ball(), {}, placed(wheel, 0.4));
        }
    }
    SUBCASE("an open box") {
        scene = walled_model(false);
    }
    SUBCASE("a ball on a floor") {
        scene = ball_model();
        add_shape(scene, floor_shape(50), {});
    }
    CHECK(chosen_camera(scene).up == Vec3d{0, 1, 0});
    scene = moved(scene, y_to_z_up);
    CHECK(chosen_camera(scene).up == Vec3d{0, 0, 1});
    scene.up = Vec3d{0, 1, 0};
    CHECK(chosen_camera(scene).up == Vec3d{0, 1, 0});
}

TEST_CASE("a near plane goes when the eye is moved, and can make a camera see nothing") {
    Scene scene = ball_model();
    scene.camera = Camera{.eye = {0, 1, 10}, .look_at = {0, 1, 0}, .near_clip = 5};
    CHECK(chosen_camera(scene).near_clip == 5);
    CHECK(chosen_camera(scene, {.camera = {.eye = Vec3d{0, 1, 3}}}).near_clip == 0);
    scene.camera->near_clip = 12;
    CHECK(chosen_view(scene) == ViewChoice::outside);
}

TEST_CASE("a slab is not the backdrop of what is fitted to it") {
    Scene scene = ball_model();
    SUBCASE("upright") {
        scene.up = Vec3d{0, 1, 0};
        add_block(scene, {-10, -9, -1.3}, {10, 11, -1});
    }
    SUBCASE("pierced") {
        add_block(scene, {-10, 0.85, -10}, {10, 1.15, 10});
    }
    SUBCASE("far off its middle") {
        add_block(scene, {-17, -0.3, -10}, {3, 0, 10});
    }
    CHECK(framed_height(chosen_camera(scene)) > 15);
}

TEST_CASE("a chair stands on its feet, wherever they are") {
    Scene chair{.kind = SceneKind::model};
    add_block(chair, {-2, 4, -2}, {2, 4.5, 2});
    add_block(chair, {-2, 4.5, -2}, {2, 9, -1.6});
    for (const double x : {-2.0, 1.5}) {
        for (const double z : {-2.0, 1.5}) add_block(chair, {x, 0, z}, {x + 0.5, 4, z + 0.5});
    }
    chair = moved(chair, placed({0, -4.5, 0}));
    CHECK(chosen_camera(chair).up == Vec3d{0, 1, 0});
    CHECK(chosen_camera(moved(chair, y_to_z_up)).up == Vec3d{0, 0, 1});
}

}  // namespace
}  // namespace pluck::test
