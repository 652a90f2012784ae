#include <doctest/doctest.h>

#include <cmath>
#include <memory>
#include <numbers>
#include <vector>

#include "guiding/field.hpp"
#include "renderer/support/stage_fixture.hpp"
#include "renderer/support/test_scenes.hpp"

namespace pluck::test {
namespace {

LightSet overhead_sun() {
    return {.suns = {{{0, 0, 1}, {1, 1, 1}, 0, false, 1}}, .infinite_irradiance = 1};
}

/// Of one cell, in which the sun reached so many of the samples.
GuidingField field_of_sunlight(int lit, int samples) {
    std::vector<PilotVertex> vertices(samples, {.unshadowed_moment = 1, .light_samples = 1});
    for (int i = 0; i < lit; ++i) vertices[i].light_moment = 1;
    return fit_field(vertices, overhead_sun());
}

struct ShadowRays {
    double share, mean_radiance;
};

ShadowRays shadow_rays(const GuidingField& field, float noise) {
    const auto fixture = StageFixture::make(matte(0.5f));
    const auto grazing = std::make_unique<Table<ShadowRay>>();
    fixture->guide_by(field, 1, noise);
    ShadowRays rays{};
    fixture->run([&] {
        sample_lights(fixture->vertices(), overhead_sun(), {}, fixture->light_samples);
        evaluate_bsdf(fixture->vertices(), fixture->light_samples, fixture->evals);
        make_shadow_rays(fixture->vertices(), fixture->light_samples, fixture->evals, true,
                         fixture->shadows, *grazing);
        for (std::size_t row = 0; row < fixture->shadows.size(); ++row) {
            rays.share += 1.0 / StageFixture::tries;
            rays.mean_radiance += fixture->shadows[row].radiance.x / StageFixture::tries;
        }
    });
    return rays;
}

TEST_CASE("shadow rays are skipped where they promise little, and the rest make up for them") {
    const GuidingField sunny = field_of_sunlight(100, 100), shady = field_of_sunlight(0, 100);
    constexpr float radiance = 0.5f / std::numbers::pi_v<float>;
    CHECK(shadow_rays(sunny, radiance).share == about(1, 1e-9));
    CHECK(shadow_rays(shady, 0).share == about(1, 1e-9));
    for (const ShadowRays rays : {shadow_rays(shady, radiance), shadow_rays(sunny, 10 * radiance),
                                  shadow_rays(shady, 1e20f)}) {
        CHECK(rays.share < 0.5);
        CHECK(rays.mean_radiance == about(radiance, 0.05));
    }
}

TEST_CASE("a few samples in shadow do not prove a cell to be in shadow") {
    const auto visibility = [](int lit, int samples) {
        return std::pow(field_of_sunlight(lit, samples).visibilities[light_group::suns].root, 2);
    };
    CHECK(visibility(0, 0) == 1);
    CHECK(visibility(0, 3) == about(0.25, 1e-5));
    CHECK(visibility(0, 99) == about(0.01, 1e-5));
    CHECK(visibility(49, 99) == about(0.5, 1e-5));
}

}  // namespace
}  // namespace pluck::test
