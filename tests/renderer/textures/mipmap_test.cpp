#include <doctest/doctest.h>

#include "renderer/support/materials.hpp"
#include "renderer/support/test_scenes.hpp"
#include "support/isas.hpp"
#include "support/random.hpp"
#include "textures/texture.hpp"
#include "textures/texture_set.hpp"

namespace pluck::test {
namespace {

Texture noise_texture(int width, int height) {
    Random random(11);
    std::vector<std::uint8_t> rgba(std::size_t{4} * width * height);
    for (std::uint8_t& code : rgba) code = static_cast<std::uint8_t>(random.below(256));
    return texture_of(width, height, std::move(rgba));
}

/// Reads a colour texture in a batch, with footprints this wide in u and v.
std::vector<renderer::Rgba> fetched(const Texture& texture, std::span<const Uv> points,
                                    float width) {
    renderer::TextureSet set;
    const std::uint32_t sampler = set.add(texture, {.color = true});
    set.build();
    const auto batch = std::make_unique<renderer::TextureBatch>();
    for (std::uint32_t i = 0; i < points.size(); ++i) {
        batch->lookups.push_back(
            {sampler, points[i].u, points[i].v, width * width, width * width, i});
    }
    fetch_texels(set, *batch);
    return {batch->results.begin(), batch->results.begin() + std::ssize(points)};
}

/// The albedo of a square, in one sample a pixel.
Image one_sample_of(const Material& material, int side) {
    Scene scene = empty_scene(1, 2);
    add_shape(scene, square(), material);
    return film_of(scene, tiny(side, 1)).image(Layer::albedo);
}

TEST_CASE("a batch reads the texels that single lookups do, however they wrap") {
    Random random(2);
    std::vector<Uv> points{{0, 0}, {1, 1}, {-1e-9f, 1}, {NAN, INFINITY}, {1e30f, -1e30f}};
    while (points.size() < 200) {
        points.push_back(
            {static_cast<float>(random.uniform(-3, 3)), static_cast<float>(random.uniform(-3, 3))});
    }
    Texture texture = noise_texture(7, 6);
    texture.transform = {{0.5f, 0.25f}, {-0.25f, 1}, {0, 1}};
    for_each_isa([&] {
        for (const Wrap wrap : {Wrap::repeat, Wrap::clamp, Wrap::mirror}) {
            for (const auto& [nearest, mipmaps] :
                 {std::pair(false, false), {false, true}, {true, false}, {true, true}}) {
                texture.wrap_v = std::exchange(texture.wrap_u, wrap);
                texture.nearest = nearest;
                // Without mip levels it is read from a copy in tiles.
                texture.mipmaps = mipmaps;
                const std::vector<renderer::Rgba> texels = fetched(texture, points, 0);
                int different = 0;
                for (std::size_t i = 0; i < points.size(); ++i) {
                    const renderer::Rgba expected = renderer::texel_at(texture, points[i], true);
                    for (int c = 0; c < 4; ++c)
                        different += !(std::abs(texels[i][c] - expected[c]) < 1e-6f);
                }
                CHECK(different == 0);
            }
        }
    });
}

TEST_CASE("the smallest mip level is the mean in linear light, whatever the size") {
    for (const auto& [width, height] : {std::pair(16, 16), {37, 11}, {3, 50}}) {
        const Texture texture = noise_texture(width, height);
        double sum = 0;
        for (int i = 0; i < width * height; ++i)
            sum += srgb_to_linear(texture.image->rgba[4 * i + 1] / 255.f);
        const Uv anywhere{0.3f, 0.9f};
        CHECK(fetched(texture, {&anywhere, 1}, 1000)[0][1] == about(sum / (width * height), 2e-4));
    }
}

TEST_CASE("mip levels keep the precision of sixteen bits, and the range of floats") {
    const ByteImage black{2, 1, std::vector<std::uint8_t>(8)};
    const auto wide = std::make_shared<ByteImage>(black),
               floats = std::make_shared<ByteImage>(black);
    wide->rgba16 = {32768, 0, 0, 100, 0, 0, 0, 104};
    floats->rgba_float = {7, 0, 0, 0, -2, 0, 0, 0};
    const Uv left{0.25f, 0};
    const renderer::Rgba mean = fetched({wide}, {&left, 1}, 1000)[0];
    CHECK(mean[0] == about(0.214048 / 2, 1e-4));
    CHECK(mean[3] * 65535 == about(102, 1e-5));
    CHECK(fetched({floats}, {&left, 1}, 1000)[0][0] == 2.5f);
}

TEST_CASE("texels far smaller than a pixel are averaged, and those as large are not") {
    Material material{.base_color = white, .base_color_texture = checkerboard(64, 64)};
    material.base_color_texture.nearest = true;
    const auto furthest_from_grey = [](const Image& image) {
        const auto [least, most] = std::ranges::minmax(image.values());
        return std::max(0.5f - least, most - 0.5f);
    };
    CHECK(furthest_from_grey(one_sample_of(material, 15)) < 1e-4f);
    CHECK(std::ranges::all_of(one_sample_of(material, 64).values(),
                              [](float v) { return v == 0 || v == 1; }));
    material.base_color_texture.mipmaps = false;
    CHECK(furthest_from_grey(one_sample_of(material, 15)) == 0.5f);
}

TEST_CASE("a mirror passes the ray cone on") {
    Scene scene{.camera = Camera{.eye = {0, 0, 1}, .fov = 1}};
    add_shape(scene, square(), mirror(1));
    Material pattern{
        .base_color = white, .base_color_texture = checkerboard(256, 256), .bsdf = Unlit{}};
    add_shape(scene, square(), pattern, placed({0, 0, 2}));
    const auto contrast = [&] {
        const Image image = render(scene, tiny(8, 1));
        return std::ranges::max(image.values()) - std::ranges::min(image.values());
    };
    CHECK(contrast() > 0.3f);
    scene.instances.back().transform = placed({0, 0, 30});
    CHECK(contrast() < 1e-4f);
}

TEST_CASE("from afar, a cut-out neither erodes nor takes the colour of its holes") {
    Material leaves{.base_color = white,
                    .alpha_cutoff = 0.75f,
                    .base_color_texture = checkerboard(128, 128, {0, 0, 0, 0})};
    leaves.base_color_texture.nearest = true;
    leaves.opacity_texture = leaves.base_color_texture;
    leaves.opacity_texture.channel = 3;
    Scene scene = empty_scene(1, 2);
    add_shape(scene, square(), leaves);
    const Image image = film_of(scene, tiny(7, 256)).image();
    CHECK(covered_share(image) == about(0.5, 0.05));
    CHECK(mean(image) == about(covered_share(image), 1e-3));
}

}  // namespace
}  // namespace pluck::test
