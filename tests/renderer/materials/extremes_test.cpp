#include <doctest/doctest.h>

#include "renderer/support/materials.hpp"
#include "renderer/support/stage_fixture.hpp"
#include "renderer/support/test_scenes.hpp"
#include "support/random.hpp"

namespace pluck::test {
namespace {

/// Draws materials whose every number is at or near an end of its range.
class ExtremeMaterials {
public:
    Material next() {
        Material m{.base_color = color(),
                   .specular = color(),
                   .metallic = fraction(),
                   .transmission = fraction(),
                   .roughness = fraction(),
                   .ior = one_of({1e-30f, 0.5f, 1, 1.002f, 1.5f, 1e30f}),
                   .thin = coin(),
                   .base_color_texture = texture(),
                   .roughness_texture = texture(),
                   .normal_texture = texture(),
                   .bump_texture = texture(),
                   .bump_scale = size(),
                   .normal_mapping = {coin(), coin(), coin()},
                   .clearcoat = {input(), input(), texture()},
                   .sheen = {{color()}, input()},
                   .absorption = white * size()};
        m.microfacets = {static_cast<Microfacets::Distribution>(coin()),
                         coin(),
                         {},
                         {fraction(), 30, texture()}};
        if (coin()) m.microfacets.alpha = {{size()}, {size()}};
        const std::array<Bsdf, 6> models{
            MetallicRoughness{},
            MetallicRoughness{input()},
            Conductor{white * size(), white * size()},
            Dielectric{{color()}},
            Plastic{{color()}, coin()},
            Principled{input(), input(), input(), input(), input(), input(), input()}};
        m.bsdf = models[random_.below(models.size())];
        return m;
    }

private:
    float one_of(std::initializer_list<float> values) {
        return values.begin()[random_.below(values.size())];
    }
    bool coin() { return random_.below(2) == 0; }
    float fraction() { return one_of({0, 0, 1e-30f, 0.04f, 1, 1}); }
    float size() { return one_of({0, 1e-30f, 0.002f, 1, 1e30f}); }
    Rgb color() { return {fraction(), fraction(), fraction()}; }
    Texture texture() { return random_.below(4) == 0 ? checkerboard(3, 2) : Texture{}; }
    Textured<float> input() { return {fraction(), texture()}; }

    Random random_{8};
};

TEST_CASE("no material within the ranges has a value or density that is negative or not finite") {
    ExtremeMaterials materials;
    Random random(1);
    for (int i = 0; i < 120; ++i) {
        INFO("material ", i);
        const Vec3f wo =
            i % 3 == 0 ? Vec3f{0, 0, 1} : normalize(Vec3f{1, 0.5f, i % 3 == 1 ? 1e-7f : 1});
        std::vector<Vec3f> directions{wo, -wo, {-wo.x, -wo.y, wo.z}, {1, 0, 0}, {0, 0, -1}};
        while (directions.size() < 64) directions.push_back(Vec3f(random.direction()));
        int wrong = 0;
        for (const auto& [value, pdf] :
             StageFixture::make(materials.next(), wo, i % 4 == 0)->evaluate(directions)) {
            for (const float number : {value.x, value.y, value.z, pdf})
                wrong += !(number >= 0 && std::isfinite(number));
        }
        CHECK(wrong == 0);
    }
}

TEST_CASE("nor does one spoil a pixel or its albedo") {
    ExtremeMaterials materials;
    Scene scene = empty_scene(1, 24);
    scene.lights = {{.intensity = white * 100, .position = {1, 2, 9}}};
    Shape shape = ball();
    shape.uvs.clear();
    for (const Vec3f vertex : shape.mesh.vertices()) shape.uvs.push_back({vertex.x, vertex.y});
    for (int y = -11; y <= 11; y += 2) {
        for (int x = -11; x <= 11; x += 2)
            add_shape(scene, shape, materials.next(), placed({1.0 * x, 1.0 * y, 0}, 0.95));
    }
    const Renderer prepared(scene);
    for (const Integrator integrator : {Integrator::path, Integrator::whitted}) {
        RenderOptions options = tiny(96, 4, integrator);
        options.guides = true;
        const Renderer renderer = prepared.with_options(options);
        Film film = renderer.make_film();
        renderer.render(film, 4);
        for (const Layer layer : {Layer::color, Layer::albedo}) {
            const Image image = film.image(layer);
            CHECK(std::ranges::count_if(image.values(),
                                        [](float v) { return !(v >= 0 && v < 1e6f); }) == 0);
        }
    }
}

TEST_CASE(
    "sheen over white neither makes nor loses light, however narrow it is and however it is seen") {
    for (const float roughness : {0.f, 0.2f, 0.5f, 1.f}) {
        for (const double angle : {0.0, 1.2, 1.5}) {
            INFO("roughness ", roughness, ", angle ", angle);
            Scene scene = empty_scene(1, 0.01);
            add_shape(scene, square(), {.base_color = white, .sheen = {{white}, {roughness}}},
                      scenes::rotation_about({0, 1, 0}, angle));
            CHECK(mean(render(scene, tiny(4, 1024))) == about(1, 0.02));
        }
    }
}

}  // namespace
}  // namespace pluck::test
