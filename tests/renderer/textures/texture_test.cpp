#include <doctest/doctest.h>

#include "renderer/support/test_scenes.hpp"
#include "textures/texture.hpp"

namespace pluck::test {
namespace {

Texture texture_of(int width, int height, std::vector<std::uint8_t> rgba) {
    return {std::make_shared<ByteImage>(ByteImage{width, height, std::move(rgba)})};
}

/// One layer of a picture that the shape's square fills.
Image layer_of(const Material& material, Layer layer, const Shape& shape = square(),
               const Transform& transform = {}) {
    Scene scene = empty_scene(1, 2);
    add_shape(scene, shape, material, transform);
    const Renderer renderer(scene, {.width = 8, .height = 8, .transparent = true, .guides = true});
    Film film = renderer.make_film();
    renderer.render(film, 64);
    return film.image(layer);
}

Vec3d normal_in_middle(const Material& material, const Transform& transform = {}) {
    return mean_color(layer_of(material, Layer::normal, square(), transform), {3, 3, 2, 2});
}

TEST_CASE("sixteen-bit and float texels keep their precision") {
    using namespace renderer;
    const ByteImage black{2, 1, std::vector<std::uint8_t>(8)};
    const auto wide = std::make_shared<ByteImage>(black),
               floats = std::make_shared<ByteImage>(black);
    wide->rgba16 = {100, 32768, 65535, 0, 103, 0, 0, 0};
    floats->rgba_float = {7, 0.5f, -1, 0, 10, 0, 0, 0};
    const Texture sixteen{.image = wide, .wrap_u = Wrap::clamp},
        linear{.image = floats, .wrap_u = Wrap::clamp};
    const Uv left{0.25f, 0}, middle{0.5f, 0};
    CHECK(value_at(sixteen, left) == 100 / 65535.f);
    CHECK(color_at(sixteen, left).y == about(0.214048, 1e-5));
    CHECK(normal_at(sixteen, left).z == about(1, 1e-6));
    CHECK(gradient_at(sixteen, middle).u * 65535 == about(3, 1e-5));
    CHECK(color_at(linear, left) == Vec3f{1, 0.5f, 0});
    CHECK(emission_at(linear, left) == Vec3f{7, 0.5f, 0});
    CHECK(value_at(linear, left) == 1);
    CHECK(normal_at(linear, left).y == 0);
    CHECK(gradient_at(linear, middle).u == 3);
}

TEST_CASE("texels are made linear, blended and wrapped") {
    using namespace renderer;
    Texture texture = texture_of(2, 1, {0, 0, 0, 0, 255, 188, 0, 51});
    CHECK(color_at(texture, {0.75f, 0}).y == about(0.5029, 1e-3));
    CHECK(color_at(texture, {0.5f, 0}).x == 0.5f);
    CHECK(value_at(texture, {-3.125f, 0}) == 0.75f);
    texture.wrap_u = Wrap::clamp;
    CHECK(value_at(texture, {1.25f, 0}) == 1);
    CHECK(value_at(texture, {-0.25f, 0}) == 0);
    texture.wrap_u = Wrap::mirror;
    CHECK(value_at(texture, {1.375f, 0}) == 0.75f);
    CHECK(value_at(texture, {-0.375f, 0}) == 0.25f);
    texture.nearest = true;
    texture.channel = 3;
    texture.transform.offset.u = 0.5f;
    CHECK(value_at(texture, {0.05f, 0}) == about(0.2, 1e-6));
    CHECK(value_at(texture, {NAN, INFINITY}) == 0);
}

TEST_CASE("a texture stands upright, and vertex colours multiply it") {
    Material material = matte(1);
    material.base_color_texture =
        texture_of(2, 2, {255, 0, 0, 0, 0, 255, 0, 0, 0, 0, 255, 0, 255, 255, 255, 0});
    material.base_color_texture.nearest = true;
    Shape shape = square();
    shape.colors.assign(4, {0.5f, 1, 1});
    const Image image = layer_of(material, Layer::albedo, shape);
    CHECK(length(mean_color(image, {0, 0, 4, 4}) - Vec3d{0.5, 0, 0}) < 1e-6);
    CHECK(length(mean_color(image, {4, 0, 4, 4}) - Vec3d{0, 1, 0}) < 1e-6);
    CHECK(length(mean_color(image, {0, 4, 4, 4}) - Vec3d{0, 0, 1}) < 1e-6);

    const Image mirrored = layer_of(material, Layer::albedo, shape, {.x = {-1, 0, 0}});
    CHECK(length(mean_color(mirrored, {0, 0, 4, 4}) - Vec3d{0, 1, 0}) < 1e-6);
}

TEST_CASE("cut-outs let camera rays and shadow rays through") {
    Material material{.alpha_cutoff = 0.5f,
                      .opacity_texture = texture_of(2, 1, {100, 0, 0, 0, 160, 0, 0, 0})};
    material.opacity_texture.nearest = true;
    const Image image = layer_of(material, Layer::color);
    CHECK(image.alpha(3, 2) == 0);
    CHECK(image.alpha(4, 2) == 1);

    Scene scene = empty_scene(0, 1.5, 0.5);
    add_shape(scene, square(), matte(1));
    add_shape(scene, square(), material, placed({0, 0, 1}));
    scene.lights = {{.type = LightType::sun, .intensity = white * pi, .direction = {0, 0, -1}}};
    CHECK(mean(render(scene, tiny(32, 16, Integrator::whitted))) == about(0.5));
    scene.materials.back() = {.opacity = 0.3f};
    CHECK(mean(render(scene, tiny(32, 16, Integrator::whitted))) == about(0.7, 0.02));
}

TEST_CASE("a normal map's red points along u and its green up the image") {
    const Material material{.normal_texture = texture_of(1, 1, {204, 153, 255, 0})};
    const Vec3d expected = normalize(Vec3d{0.6, 0.2, 1});
    CHECK(length(normal_in_middle(material) - expected) < 1e-5);
    CHECK(length(normal_in_middle(material, {.x = {-1, 0, 0}}) - expected * Vec3d{-1, 1, 1}) <
          1e-5);
}

TEST_CASE("a bump map turns the normal downhill") {
    Material material{
        .bump_texture = texture_of(1, 4, {0, 0, 0, 0, 51, 0, 0, 0, 102, 0, 0, 0, 153, 0, 0, 0}),
        .bump_scale = 2};
    CHECK(length(normal_in_middle(material) - normalize(Vec3d{0, 0.4, 1})) < 1e-5);
}

}  // namespace
}  // namespace pluck::test
