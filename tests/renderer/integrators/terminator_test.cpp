#include <doctest/doctest.h>

#include "renderer/support/test_scenes.hpp"

namespace pluck::test {
namespace {

/// A cylinder of radius 1 around the y axis, with few sides and smooth normals.
Shape coarse_cylinder(std::uint32_t sides) {
    std::vector<Vec3f> vertices, normals;
    std::vector<Triangle> triangles;
    for (std::uint32_t i = 0; i < sides; ++i) {
        const auto out =
            Vec3f(Vec3d{std::sin(2 * pi * i / sides), 0, std::cos(2 * pi * i / sides)});
        vertices.insert(vertices.end(), {out - Vec3f{0, 2, 0}, out + Vec3f{0, 2, 0}});
        normals.insert(normals.end(), {out, out});
        const std::uint32_t next = 2 * ((i + 1) % sides);
        triangles.insert(triangles.end(), {{2 * i, next, next + 1}, {2 * i, next + 1, 2 * i + 1}});
    }
    return {Mesh(vertices, triangles), normals};
}

TEST_CASE("a coarse smooth mesh is lit as its normals say, right up to the edge of the shade") {
    for (const double angle : {1.15, 1.3, 1.45, 1.6, 1.75}) {
        const Vec3d light{std::sin(angle), 0, std::cos(angle)};
        Scene scene = empty_scene(0, 1.8);
        add_shape(scene, coarse_cylinder(10), matte(1));
        scene.lights = {{.type = LightType::sun, .intensity = white * pi, .direction = -light}};
        const Film film = film_of(scene, tiny(64, 1, Integrator::whitted));
        const Image image = film.image(), normals = film.image(Layer::normal);
        double worst = 0;
        for (int x = 0; x < 64; ++x) {
            const Rgb n = normals.rgb(x, 32);
            worst = std::max(worst, std::abs(image.rgb(x, 32).r -
                                             std::max(dot(Vec3d{n.r, n.g, n.b}, light), 0.0)));
        }
        CHECK(worst < 0.01);
    }
}

TEST_CASE("no light reaches a coarse smooth mesh within a tight cover") {
    // The camera's clip cuts away the cover's nearest face.
    Scene scene = empty_scene(0, 0.5);
    scene.camera->near_clip = 5 - 1.005 * std::cos(pi / 6);
    const Transform flat_on = scenes::rotation_about({0, 1, 0}, pi / 6);
    add_shape(scene, coarse_cylinder(6), matte(1), flat_on);
    scene.lights = {{.type = LightType::sun, .direction = {-1, 0, 0.05}}};
    CHECK(mean(render(scene, tiny(16, 4))) > 1e-3);
    add_shape(scene, {coarse_cylinder(6).mesh}, matte(0), flat_on * placed({}, 1.01));
    CHECK(mean(render(scene, tiny(16, 4))) == 0);
}

}  // namespace
}  // namespace pluck::test
