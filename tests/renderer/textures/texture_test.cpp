#include <doctest/doctest.h>

#include "renderer/support/materials.hpp"
#include "renderer/support/test_scenes.hpp"
#include "textures/texture.hpp"

namespace pluck::test {
namespace {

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

TEST_CASE("materials shaded a packet at a time look as they do when shaded hit by hit") {
    std::vector<Material> materials = materials_of_every_lobe();
    materials.push_back({.bsdf = Plastic{.nonlinear = true}});
    materials.push_back({.bsdf = Plastic{.nonlinear = false}});
    // Vertex colours take any material the slow way.
    Shape tinted = square();
    tinted.colors.assign(tinted.mesh.vertices().size(), white);
    for (Material& material : materials) {
        INFO("material ", &material - materials.data());
        for (const Texture& texture :
             {Texture{}, checkerboard(3, 3, {250, 90, 30, 255}, {60, 200, 140, 255})}) {
            material.base_color_texture = texture;
            Scene quick = empty_scene(1, 2), slow = quick;
            add_shape(quick, square(), material);
            add_shape(slow, tinted, material);
            const Film film = film_of(quick, tiny(6, 2)), expected = film_of(slow, tiny(6, 2));
            for (const Layer layer : {Layer::color, Layer::albedo}) {
                const PixelRect corner{0, 0, 3, 3};
                CHECK(length(mean_color(film.image(layer), corner) -
                             mean_color(expected.image(layer), corner)) < 1e-5);
            }
        }
    }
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
    const Uv left{0.25f, 0};
    CHECK(value_at(sixteen, left) == 100 / 65535.f);
    CHECK(color_at(sixteen, left).y == about(0.214048, 1e-5));
    CHECK(texel_at(sixteen, left, false)[2] == 1);
    CHECK(color_at(linear, left) == Vec3f{1, 0.5f, 0});
    CHECK(emission_at(linear, left) == Vec3f{7, 0.5f, 0});
    CHECK(value_at(linear, left) == 1);
    CHECK(texel_at(linear, left, false)[1] == 0.5f);

    // The two middle pixels of a picture cover half a texel, over which the slope averages 7/8 of
    // its peak.
    const auto slope = [](const Texture& heights, float scale) {
        const Vec3d normal = normal_in_middle({.bump_texture = heights, .bump_scale = scale});
        return -normal.x / normal.z;
    };
    CHECK(slope(sixteen, 65535 / 30.f) == about(0.0875, 0.005));
    CHECK(slope(linear, 1 / 30.f) == about(0.0875, 0.005));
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

TEST_CASE("a texture's encoding and luminance are as it says") {
    using namespace renderer;
    Texture texture = texture_of(1, 1, {0, 188, 0, 0});
    texture.luminance = true;
    CHECK(value_at(texture, {}) == about(0.7152 * 188 / 255, 1e-5));
    texture.encoding = Texture::Encoding::srgb;
    CHECK(value_at(texture, {}) == about(0.7152 * 0.5029, 1e-3));
    texture.encoding = Texture::Encoding::linear;
    CHECK(color_at(texture, {}).y == about(188 / 255.0, 1e-5));
    const Material tinted{.base_color = white, .base_color_texture = texture};
    CHECK(layer_of(tinted, Layer::albedo).rgb(4, 4).g == about(188 / 255.0, 1e-5));
}

TEST_CASE("each texture reads its own set of coordinates") {
    Texture halves = texture_of(2, 1, {0, 0, 0, 0, 255, 255, 255, 255});
    halves.nearest = true;
    Material material{.base_color = white, .base_color_texture = halves};
    halves.uv_set = 1;
    material.opacity_texture = halves;
    Shape shape = square();
    shape.second_uvs = {{0, 0}, {0, 0}, {1, 0}, {1, 0}};
    Image image = layer_of(material, Layer::color, shape);
    CHECK(std::array{image.rgb(1, 1).r, image.alpha(1, 1), image.rgb(6, 1).r, image.alpha(6, 6)} ==
          std::array{0.f, 1.f, 1.f, 0.f});
    std::swap(material.base_color_texture, material.opacity_texture);
    image = layer_of(material, Layer::color, shape);
    CHECK(std::array{image.rgb(6, 6).r, image.alpha(6, 6), image.rgb(6, 1).r, image.alpha(1, 1)} ==
          std::array{0.f, 1.f, 1.f, 0.f});
}

TEST_CASE("vertex alpha multiplies the opacity, before the cutoff") {
    Shape shape = square();
    shape.alphas = {0, 1, 1, 0};
    CHECK(covered_share(layer_of({}, Layer::color, shape)) == about(0.5, 0.05));
    CHECK(covered_share(layer_of({.opacity = 0.8f, .alpha_cutoff = 0.6f}, Layer::color, shape)) ==
          about(0.25, 1e-3));
}

TEST_CASE("stored tangents say where red and green point, also in a mirror image") {
    const Material material{.normal_texture = texture_of(1, 1, {204, 153, 255, 0})};
    for (const float handedness : {1.f, -1.f}) {
        Shape shape = square();
        shape.tangents.assign(4, {{0, 1, 0}, handedness});
        for (const double flip : {1, -1}) {
            const Image normals = layer_of(material, Layer::normal, shape, {.x = {flip, 0, 0}});
            CHECK(length(mean_color(normals, {3, 3, 2, 2}) -
                         normalize(Vec3d{-0.2 * handedness * flip, 0.6, 1})) < 1e-5);
        }
    }
}

TEST_CASE("a right-handed normal map ignores how its image is laid") {
    Material material{.normal_texture = texture_of(1, 1, {204, 153, 255, 0}),
                      .normal_mapping = {.right_handed = true}};
    material.normal_texture.transform = {{0, 1}, {1, 0}, {}};
    CHECK(length(normal_in_middle(material) - normalize(Vec3d{0.6, 0.2, 1})) < 1e-5);
}

TEST_CASE("bumps in the world's units are gentler on a larger shape") {
    const Material material{
        .bump_texture = texture_of(1, 4, {0, 0, 0, 0, 51, 0, 0, 0, 102, 0, 0, 0, 153, 0, 0, 0}),
        .normal_mapping = {.world_units = true}};
    CHECK(length(normal_in_middle(material) - normalize(Vec3d{0, 0.4, 1})) < 1e-5);
    CHECK(length(normal_in_middle(material, placed({}, 4)) - normalize(Vec3d{0, 0.1, 1})) < 1e-5);
}

}  // namespace
}  // namespace pluck::test
