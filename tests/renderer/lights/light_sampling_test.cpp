#include <doctest/doctest.h>

#include "lights/lighting.hpp"
#include "renderer/support/chi_square.hpp"
#include "renderer/support/stage_fixture.hpp"
#include "support/random.hpp"

namespace pluck::test {
namespace {

std::vector<LightSample<One>> light_samples(const Lights& lights, const Sky& sky = {}) {
    const auto bench = Bench::make({{1, 1, 1}, {}});
    std::vector<LightSample<One>> all;
    bench->run([&] {
        sample_lights(bench->vertices(), lights, sky, bench->light_samples);
        for (std::size_t row = 0; row < wave_size; ++row) all.push_back(bench->light_samples[row]);
    });
    return all;
}

/// The density of a scattered ray in these tests. Its weight reveals the light's density.
constexpr float rival_pdf = 1e-4f;

float pdf_behind(const Gain<One>& gain) {
    return rival_pdf * std::sqrt(1 / gain.light.x - 1);
}

/// What the weights of escaping rays take the sky's density to be.
std::vector<float> sky_densities(const Lights& lights, std::span<const Vec3f> directions) {
    const auto bench = std::make_unique<Bench>();
    std::vector<float> pdfs;
    while (pdfs.size() < directions.size()) {
        bench->paths.clear();
        bench->gains.clear();
        for (std::size_t i = pdfs.size(); i < std::min(directions.size(), pdfs.size() + wave_size);
             ++i) {
            bench->paths.push_back(
                {.direction = directions[i], .throughput = {1, 1, 1}, .pdf = rival_pdf});
        }
        gather_sky(bench->vertices(), lights, {.color = {1, 1, 1}}, bench->gains);
        for (std::size_t row = 0; row < bench->paths.size(); ++row) {
            pdfs.push_back(pdf_behind(bench->gains[row]));
        }
    }
    return pdfs;
}

LightTree scattered_emitters(int count) {
    Random random(7);
    std::vector<Emitter<One>> emitters;
    for (int i = 0; i < count; ++i) {
        const auto edge1 = Vec3f(random.in_cube(0.2)), edge2 = Vec3f(random.in_cube(0.2));
        const Vec3f normal = cross(edge1, edge2);
        emitters.push_back({Vec3f(random.in_cube(3)), edge1, edge2, normalize(normal),
                            Vec3f(abs(random.in_cube())), length(normal) / 2});
    }
    return build_light_tree(emitters, std::vector<float>(count, 1));
}

TEST_CASE("sky samples follow the density that scattered rays are weighted by") {
    Random random(3);
    DirectionGrid weights(8);
    for (float& cell : weights.cells)
        cell = static_cast<float>(std::max(random.uniform(-0.2, 1), 0.0));
    const Lights lights{.suns = {{{0, 0, 1}, {1, 1, 1}, 0, 0.25f}},
                        .sky_map = build_direction_map(weights),
                        .sky_chance = 0.75f,
                        .distant_irradiance = 1};

    std::vector<Vec3f> directions;
    std::vector<float> pdfs;
    for (const LightSample<One>& sample : light_samples(lights, {.color = {1, 1, 1}})) {
        if (sample.pdf == 0) continue;
        directions.push_back(sample.direction);
        pdfs.push_back(sample.pdf);
    }
    const auto densities = [&](std::span<const Vec3f> list) { return sky_densities(lights, list); };
    CHECK(direction_score(directions, Bench::tries, densities) < chi_square_limit);

    // Rounding may move a sample on the edge of a cell into the next.
    const std::vector<float> looked_up = densities(directions);
    int mismatches = 0;
    for (std::size_t i = 0; i < pdfs.size(); ++i)
        mismatches += std::abs(looked_up[i] / pdfs[i] - 1) > 1e-2f;
    CHECK(mismatches <= 2);
}

TEST_CASE("the light tree chooses emitters as often as it says, and can choose all that matter") {
    constexpr std::uint32_t count = 2000;
    const Lights lights{.tree = scattered_emitters(count)};
    const auto bench = std::make_unique<Bench>();
    for (std::uint32_t i = 0; i < count; ++i)
        bench->glows.push_back({{}, {0, 0, 1}, rival_pdf, i, {1, 1, 1}, i, 1e3f});
    gather_glows(bench->glows, lights, bench->gains);

    std::vector<double> observed(count), expected(count);
    int neglected = 0;
    for (std::uint32_t i = 0; i < count; ++i) {
        expected[i] = pdf_behind(bench->gains[i]) / 1e3 * Bench::tries;
        const Emitter<One>& emitter = lights.tree.emitters[i];
        neglected +=
            emitter.corner.z > 0 && dot(emitter.axis, emitter.corner) < 0 && expected[i] == 0;
    }
    CHECK(neglected == 0);

    std::vector<std::array<double, 2>> points;
    for (const LightSample<One>& sample : light_samples(lights)) {
        observed[sample.emitter] += 1;
        points.push_back({std::pow(1 - sample.u, 2), sample.v / (1 - sample.u)});
    }
    CHECK(chi_square_score(observed, expected) < chi_square_limit);
    CHECK(uniformity_score(points) < chi_square_limit);
}

TEST_CASE("samples of a sun fill its disc evenly") {
    constexpr float spread = 0.1f;
    std::vector<std::array<double, 2>> points;
    for (const LightSample<One>& sample :
         light_samples({.suns = {{{0, 0, 1}, {1, 1, 1}, spread, 1}}, .distant_irradiance = 1})) {
        const Vec3f d = sample.direction / (sample.direction.z * spread);
        points.push_back({d.x * d.x + d.y * d.y, turn_of(d)});
    }
    CHECK(uniformity_score(points) < chi_square_limit);
}

}  // namespace
}  // namespace pluck::test
