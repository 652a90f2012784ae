#include <doctest/doctest.h>

#include <complex>

#include "renderer/support/materials.hpp"
#include "renderer/support/stage_fixture.hpp"
#include "renderer/support/test_scenes.hpp"

namespace pluck::test {
namespace {

const Vec3d slanting_view = normalize(Vec3d{0.8, 0.3, 0.4}),
            steep_light = normalize(Vec3d{-0.5, 0.1, 0.9});

/// The red channel of the BSDF, times the light's cosine.
double lobe_value(const Material& material, Vec3d wo = slanting_view, Vec3d wi = steep_light) {
    const auto light = Vec3f(wi);
    return StageFixture::make(material, Vec3f(wo))->evaluate({&light, 1})[0].value.x;
}

double complex_fresnel(double cosine, std::complex<double> eta) {
    const std::complex<double> cos_t = std::sqrt(1.0 - (1 - cosine * cosine) / (eta * eta));
    return (std::norm((cosine - eta * cos_t) / (cosine + eta * cos_t)) +
            std::norm((eta * cosine - cos_t) / (eta * cosine + cos_t))) /
           2;
}

double ggx_reflection(double alpha, Vec3d wo, Vec3d wi, bool correlated) {
    const auto tan2 = [](Vec3d v) { return 1 / (v.z * v.z) - 1; };
    const auto lambda = [&](Vec3d v) { return (std::sqrt(1 + alpha * alpha * tan2(v)) - 1) / 2; };
    const Vec3d half = normalize(wo + wi);
    const double ggx = 1 / (pi * alpha * alpha * std::pow(half.z, 4) *
                            std::pow(1 + tan2(half) / (alpha * alpha), 2));
    return ggx / (4 * wo.z) /
           (correlated ? 1 + lambda(wo) + lambda(wi) : (1 + lambda(wo)) * (1 + lambda(wi)));
}

/// What a square reflects and transmits of a white sky, seen at an angle in degrees.
double seen_at(double angle, const Material& material) {
    Scene scene = empty_scene(1, 0.1);
    add_shape(scene, square(), material, scenes::rotation_about({0, 1, 0}, angle * pi / 180));
    return mean(render(scene, tiny(4, 1024)));
}

TEST_CASE("a white metal has the GGX lobe of the textbook, divided by its albedo") {
    constexpr int steps = 200;
    double albedo = 0;
    for (int i = 0; i < steps; ++i) {
        for (int j = 0; j < steps; ++j) {
            const double z = (i + 0.5) / steps, turn = 2 * pi * j / steps,
                         radius = std::sqrt(1 - z * z);
            albedo += ggx_reflection(0.25, slanting_view,
                                     {radius * std::cos(turn), radius * std::sin(turn), z}, true) *
                      2 * pi / (steps * steps);
        }
    }
    Material metal{.base_color = white, .metallic = 1, .roughness = 0.5f};
    CHECK(lobe_value(metal) ==
          about(ggx_reflection(0.25, slanting_view, steep_light, true) / albedo, 0.003));
    metal.microfacets.keep_energy = false;
    CHECK(lobe_value(metal) ==
          about(ggx_reflection(0.25, slanting_view, steep_light, false), 1e-5));
}

TEST_CASE("a brushed conductor has Beckmann's lobe and Fresnel's complex equations") {
    const double alpha_u = 0.5, alpha_v = 0.2;
    const auto masking = [&](Vec3d v) {
        const double a = v.z / std::hypot(v.x * alpha_u, v.y * alpha_v);
        return 2 / (1 + std::erf(a) + std::exp(-a * a) / (a * std::sqrt(pi)));
    };
    const Vec3d half = normalize(slanting_view + steep_light);
    const double beckmann =
        std::exp(-(std::pow(half.x / alpha_u, 2) + std::pow(half.y / alpha_v, 2)) /
                 (half.z * half.z)) /
        (pi * alpha_u * alpha_v * std::pow(half.z, 4));
    const Material brushed{.base_color = white * 0.5f,
                           .bsdf = Conductor{gold_eta, gold_k},
                           .microfacets = {Microfacets::Distribution::beckmann, false,
                                           Microfacets::Alpha{{0.5f}, {0.2f}}}};
    CHECK(lobe_value(brushed) ==
          about(0.5 * complex_fresnel(dot(half, steep_light), {gold_eta.r, gold_k.r}) * beckmann *
                    masking(slanting_view) * masking(steep_light) / (4 * slanting_view.z),
                0.004));
    for (const double angle : {0, 60, 85}) {
        CHECK(seen_at(angle, {.base_color = white,
                              .roughness = 0,
                              .bsdf = Conductor{white * 1.4f, white * 1.6f}}) ==
              about(complex_fresnel(std::cos(angle * pi / 180), {1.4, 1.6}), 1e-4));
    }
}

TEST_CASE("plastic sums the light that scatters between its base and its surface") {
    // The mean reflectance of an index of 1.5, from within.
    const double internal = 0.5963;
    const double through = (1 - complex_fresnel(slanting_view.z, 1.5)) *
                           (1 - complex_fresnel(steep_light.z, 1.5)) * steep_light.z / (pi * 2.25);
    Material plastic{.base_color = white * 0.5f, .roughness = 0, .bsdf = Plastic{}};
    CHECK(lobe_value(plastic) == about(through * 0.5 / (1 - internal), 0.003));
    plastic.bsdf = Plastic{.nonlinear = true};
    CHECK(lobe_value(plastic) == about(through * 0.5 / (1 - 0.5 * internal), 0.003));
    plastic.base_color = white;
    CHECK(seen_at(50, plastic) == about(1, 0.005));
}

TEST_CASE("a specular strength sets F90, and what glass reflects") {
    const auto coated = [](float f0, float strength, float transmission = 0) {
        return Material{.base_color = {},
                        .specular = white * f0,
                        .transmission = transmission,
                        .roughness = 0,
                        .thin = true,
                        .bsdf = MetallicRoughness{Textured<float>{strength}}};
    };
    const double edge = std::pow(1 - std::cos(80 * pi / 180), 5);
    CHECK(seen_at(80, coated(0.02f, 0.5f)) == about(0.02 + 0.48 * edge, 1e-4));
    CHECK(seen_at(80, coated(0, 1)) == about(edge, 1e-4));
    CHECK(seen_at(0, coated(0.04f, 1, 1)) == about(0.04, 1e-4));
    CHECK(seen_at(0, coated(0, 0, 1)) == 0);
    // Without one, a sheet has two faces.
    CHECK(seen_at(0, {.base_color = {}, .transmission = 1, .roughness = 0, .thin = true}) ==
          about(0.08 / 1.04, 1e-4));
}

TEST_CASE("a clear coat takes its Fresnel share from all that is below it") {
    const double fresnel = 0.5 * (0.04 + 0.96 * std::pow(1 - std::cos(70 * pi / 180), 5));
    const Material varnished{.base_color = white * 0.25f, .clearcoat = {{0.5f}}};
    CHECK(seen_at(70, varnished) == about(fresnel + (1 - fresnel) * 0.25, 0.003));

    Scene scene = empty_scene(1);
    add_shape(scene, square(), varnished);
    CHECK(mean(render(scene, tiny(2, 1, Integrator::whitted))) == about(0.02 + 0.25, 0.03));
}

TEST_CASE("sheen has the value that its specification gives") {
    // By the formulas of KHR_materials_sheen, in double precision.
    CHECK(lobe_value({.base_color = {}, .sheen = {{white * 0.5f}, {0.8f}}}) ==
          about(0.017522, 1e-3));
}

TEST_CASE("a blend is the mean of its parts, as far as each is there") {
    CHECK(seen_at(0, blend_of(matte(0.2f), mirror(1), 0.25f)) == about(0.4, 0.002));
    CHECK(seen_at(0, blend_of(matte(0), blend_of(matte(1), matte(0.5f), 0.5f), 0.8f)) ==
          about(0.6, 0.002));
    CHECK(seen_at(0, blend_of(matte(0.2f), {.base_color = {}, .opacity = 0.5f}, 0.5f)) ==
          about(0.1 + 0.25, 0.03));
    Material textured = blend_of(matte(0), matte(1), 0.5f);
    std::get<Blend>(textured.bsdf).weight.texture = texture_of(1, 1, {51, 0, 0, 0});
    CHECK(seen_at(0, textured) == about(0.1, 0.005));
}

TEST_CASE("an unlit surface shows its colour in any light") {
    for (const Integrator integrator : {Integrator::path, Integrator::whitted}) {
        Scene scene = empty_scene(7);
        scene.lights = {{.position = {0, 0, 1}}};
        Shape tinted = square();
        tinted.colors.assign(4, white * 0.5f);
        add_shape(scene, tinted, {.base_color = white * 0.5f, .metallic = 1, .bsdf = Unlit{}});
        const Film film = film_of(scene, tiny(4, 4, integrator));
        CHECK(mean(film.image()) == about(0.25, 1e-6));
        CHECK(mean(film.image(Layer::albedo)) == about(0.25, 1e-6));
    }
}

TEST_CASE("glass absorbs by the distance within it, also on the way to something inside") {
    Material tinted = glass();
    tinted.absorption = white * 0.5f;
    Scene scene = empty_scene(1, 0.1);
    add_shape(scene, cube(), tinted, placed({}, 1.5));
    const double left = std::exp(-1.5);
    // To and fro between the two faces.
    CHECK(mean(render(scene, tiny(4, 1024))) ==
          about(0.04 + 0.96 * 0.96 * left / (1 - 0.04 * left), 0.005));
    CHECK(mean(render(scene, tiny(4, 1, Integrator::whitted))) ==
          about(0.04 + 0.96 * 0.96 * left / (1 - 0.04 * left), 0.005));

    scene.environment->color = {};
    add_shape(scene, square(), {.base_color = white, .bsdf = Unlit{}}, placed({0, 0, 0.5}));
    CHECK(mean(render(scene, tiny(4, 1024))) == about(0.96 / 2.25 * std::exp(-0.5), 0.005));
}

TEST_CASE("anisotropy stretches a highlight along the tangent, as it is turned") {
    const auto highlight = [](Vec3d towards, float rotation) {
        Scene scene = empty_scene(0, 0.1);
        add_shape(
            scene, square(),
            {.metallic = 1, .roughness = 0.2f, .microfacets = {.anisotropy = {0.7f, rotation}}});
        scene.lights = {{.type = LightType::sun, .direction = -(towards + Vec3d{0, 0, 2})}};
        return mean(render(scene, tiny(2, 1)));
    };
    const double along = highlight({1, 0, 0}, 0), diagonal = std::sqrt(0.5);
    CHECK(along > 100 * highlight({0, 1, 0}, 0));
    CHECK(highlight({diagonal, diagonal, 0}, 45) == about(along, 1e-3));
    CHECK(along > 100 * highlight({diagonal, -diagonal, 0}, 45));
}

}  // namespace
}  // namespace pluck::test
