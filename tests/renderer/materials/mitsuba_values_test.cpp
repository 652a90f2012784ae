#include <doctest/doctest.h>

#include "renderer/support/materials.hpp"
#include "renderer/support/stage_fixture.hpp"

namespace pluck::test {
namespace {

// Reflection, grazing reflection, transmission, and reflection within.
constexpr std::array<std::array<Vec3f, 2>, 4> mitsuba_directions{
    {{{{0.8f, 0.3f, 0.4f}, {-0.5f, 0.1f, 0.9f}}},
     {{{0.9f, 0.1f, 0.15f}, {-0.9f, 0, 0.2f}}},
     {{{0.8f, 0.3f, 0.4f}, {-0.5f, -0.1f, -0.9f}}},
     {{{0.3f, 0.1f, -0.9f}, {-0.4f, 0.1f, -0.9f}}}}};

/// `expected` is the red channel of `BSDF.eval` in Mitsuba 3.9, for each pair of directions.
void check_against_mitsuba(Material material, std::array<float, 4> expected) {
    material.microfacets.keep_energy = false;
    if (expected[2] == 0) material.backface = Backface::black;
    for (std::size_t i = 0; i < expected.size(); ++i) {
        INFO(material.name, ", pair ", i);
        const bool behind = mitsuba_directions[i][0].z < 0;
        const Vec3f side{1, 1, behind ? -1.f : 1.f};
        const Vec3f wo = normalize(mitsuba_directions[i][0] * side),
                    wi = normalize(mitsuba_directions[i][1] * side);
        CHECK(StageFixture::make(material, wo, behind)->evaluate({&wi, 1})[0].value.x ==
              doctest::Approx(expected[i]).epsilon(0.005).scale(1e-6));
    }
}

TEST_CASE("the BSDFs that Mitsuba has give its values") {
    constexpr auto beckmann = Microfacets::Distribution::beckmann;
    const Microfacets::Alpha brushed{{0.5f}, {0.25f}};
    check_against_mitsuba({.name = "principled",
                           .base_color = {0.6f, 0.3f, 0.1f},
                           .metallic = 0.2f,
                           .transmission = 0.3f,
                           .bsdf = Principled{{0.5f}, {0.6f}, {0.7f}, {0.5f}, {0.3f}}},
                          {0.1223f, 0.23f, 0.067025f, 0.0073314f});
    check_against_mitsuba({.name = "principled clear coat",
                           .base_color = {},
                           .metallic = 1,
                           .roughness = 0,
                           .bsdf = Principled{.clearcoat = {1}, .clearcoat_gloss = {0.2f}}},
                          {0.0033646f, 0.0084905f});
    check_against_mitsuba({.name = "nonlinear roughplastic",
                           .base_color = {0.9f, 0.5f, 0.1f},
                           .roughness = std::sqrt(0.1f),
                           .bsdf = Plastic{.nonlinear = true}},
                          {0.18851f, 0.22955f});
    check_against_mitsuba({.name = "roughplastic",
                           .base_color = {0.9f, 0.5f, 0.1f},
                           .roughness = std::sqrt(0.4f),
                           .bsdf = Plastic{},
                           .microfacets = {beckmann}},
                          {0.20889f, 0.5213f});
    check_against_mitsuba({.name = "roughdielectric",
                           .base_color = {1, 1, 1},
                           .bsdf = Dielectric{},
                           .microfacets = {.distribution = beckmann, .alpha = brushed}},
                          {0.014562f, 0.23177f, 0.51494f, 0.023854f});
    check_against_mitsuba({.name = "roughconductor",
                           .base_color = {1, 1, 1},
                           .bsdf = Conductor{gold_eta, gold_k},
                           .microfacets = {.alpha = brushed}},
                          {0.18687f, 0.22728f});
}

}  // namespace
}  // namespace pluck::test
