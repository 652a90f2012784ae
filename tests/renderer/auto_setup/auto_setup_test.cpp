#include <doctest/doctest.h>

#include "renderer/support/test_scenes.hpp"

namespace pluck::test {
namespace {

TEST_CASE("a bare object is framed whole, large and well lit, at any size and place") {
    for (const Transform& transform :
         {Transform{}, placed({4e5, 4.5e6, 0}, 1e-2), Transform{.x = {5, 0, 0}}}) {
        for (const Integrator integrator : {Integrator::path, Integrator::whitted}) {
            const Image image = film_of(bare(ball(), transform), tiny(32, 8, integrator)).image();
            const double covered = covered_share(image);
            CHECK(covered > 0.12);
            for (const PixelRect edge :
                 {PixelRect{0, 0, 32, 1}, {0, 31, 32, 1}, {0, 0, 1, 32}, {31, 0, 1, 32}}) {
                CHECK(mean_color(image, edge).x == 0);
            }
            CHECK(mean(image) / covered == about(0.5, 0.4));
        }
    }
}

TEST_CASE("a plate that is flat along z is seen from above with z up") {
    const Camera camera = Renderer(bare(cube(), {.z = {0, 0, 0.05}})).camera();
    CHECK(camera.up == Vec3d{0, 0, 1});
    CHECK(normalize(camera.eye - camera.look_at).z > 0.5);
    CHECK(Renderer(bare(cube())).camera().up == Vec3d{0, 1, 0});
}

TEST_CASE("a model that stands on its legs only with z up is seen so") {
    const Mesh tripod({{-1, -1, 0}, {1, 1, 0}, {-1, 1, 0}, {0, 0, 1}, {0, 0, 2}},
                      {{0, 3, 4}, {1, 3, 4}, {2, 3, 4}});
    CHECK(Renderer(bare({tripod})).camera().up == Vec3d{0, 0, 1});
    const Transform z_to_y{.y = {0, 0, -1}, .z = {0, 1, 0}};
    CHECK(Renderer(bare({tripod}, z_to_y)).camera().up == Vec3d{0, 1, 0});
}

TEST_CASE("a closed room is seen from inside, and lit") {
    Scene scene = bare(cube(true), {.x = {3, 0, 0}, .z = {0, 0, 2}});
    add_shape(scene, cube(), matte(0.3f), placed({0, -0.6, 0}, 0.4));
    CHECK(max_component(abs(Renderer(scene).camera().eye) * Vec3d{1. / 3, 1, 0.5}) < 1);
    for (const Integrator integrator : {Integrator::path, Integrator::whitted}) {
        CHECK(mean(render(scene, tiny(16, 8, integrator))) == about(0.2, 0.5));
    }
}

TEST_CASE("a bare model is seen from its hollow side") {
    for (const float front : {1.f, -1.f}) {
        const Mesh open_book({{0, -1, 0}, {0, 1, 0}, {-front, 0, 2 * front}, {front, 0, 2 * front}},
                             {{0, 1, 2}, {1, 0, 3}});
        const RenderOptions upright{.camera = {.up = Vec3d{0, 1, 0}}};
        CHECK(Renderer(bare({open_book}), upright).camera().eye.z * front > 2);
    }
}

TEST_CASE("a dim emission texture keeps the default lights, and an area light does not") {
    Material decal = emissive(1);
    const auto backdrop = [&] {
        Scene scene;
        add_shape(scene, square(), decal);
        return render(scene, tiny(8, 1)).rgb(0, 0).r;
    };
    decal.emission = {0, 1, 0};
    CHECK(backdrop() == 0);
    decal.emission_texture.image = std::make_shared<ByteImage>(ByteImage{1, 1, {0, 255, 0, 255}});
    CHECK(backdrop() > 0);
}

TEST_CASE("a scene with no triangles shows its sky") {
    CHECK(mean(render({.environment = Environment{white * 0.5f}}, tiny(4, 2))) == 0.5);
    CHECK(mean(render({}, tiny(4, 2))) > 0);
}

}  // namespace
}  // namespace pluck::test
