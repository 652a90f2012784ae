#include <doctest/doctest.h>

#include "guiding/field.hpp"
#include "lights/lighting.hpp"
#include "renderer/support/chi_square.hpp"
#include "renderer/support/stage_fixture.hpp"
#include "renderer/support/test_scenes.hpp"
#include "support/random.hpp"

namespace pluck::test {
namespace {

std::vector<LightSample<Scalar>> light_samples(const LightSet& lights,
                                               const EnvironmentLight& sky = {},
                                               const GuidingField* field = nullptr) {
    const auto fixture = StageFixture::make({});
    if (field) fixture->guide_by(*field, 1);
    std::vector<LightSample<Scalar>> all;
    fixture->run([&] {
        sample_lights(fixture->vertices(), lights, sky, fixture->light_samples);
        for (std::size_t row = 0; row < wave_size; ++row)
            all.push_back(fixture->light_samples[row]);
    });
    return all;
}

/// The density of a scattered ray in these tests. Its weight reveals the light's density.
constexpr float bsdf_pdf = 1e-4f;

float light_pdf_from_weight(const Contribution<Scalar>& contribution) {
    return bsdf_pdf * std::sqrt(1 / contribution.radiance.x - 1);
}

/// What the weights of escaping rays take the sky's density to be.
std::vector<float> sky_densities(const LightSet& lights, std::span<const Vec3f> directions,
                                 const GuidingField* field) {
    const auto fixture = std::make_unique<StageFixture>();
    fixture->field = field;
    std::vector<float> pdfs;
    while (pdfs.size() < directions.size()) {
        fixture->paths.clear();
        fixture->contributions.clear();
        for (std::size_t i = pdfs.size(); i < std::min(directions.size(), pdfs.size() + wave_size);
             ++i) {
            fixture->paths.push_back(
                {.direction = directions[i], .throughput = {1, 1, 1}, .pdf = bsdf_pdf});
        }
        handle_escaped_rays(fixture->vertices(), lights, {.color = {1, 1, 1}},
                            fixture->contributions);
        for (std::size_t row = 0; row < fixture->paths.size(); ++row) {
            pdfs.push_back(light_pdf_from_weight(fixture->contributions[row]));
        }
    }
    return pdfs;
}

/// Of one cell, in which each group of lights has given more than the one before.
GuidingField field_of_uneven_lights(const LightSet& lights) {
    std::vector<PilotVertex> vertices(light_group::count);
    for (std::uint32_t group = 0; group < light_group::count; ++group)
        vertices[group] = {.light_moment = static_cast<float>(group + 1), .light_group = group};
    return fit_field(vertices, lights);
}

LightTree scattered_emitters(int count) {
    Random random(7);
    std::vector<Emitter<Scalar>> emitters;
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
    const LightSet lights{.suns = {{{0, 0, 1}, {1, 1, 1}, 0, false, 1}},
                          .sky_distribution = build_direction_distribution(weights),
                          .sky_probability = 0.75f,
                          .infinite_irradiance = 1};
    const GuidingField uneven = field_of_uneven_lights(lights);
    const GuidingField* field = nullptr;
    SUBCASE("unguided") {}
    SUBCASE("guided") {
        field = &uneven;
    }

    std::vector<Vec3f> directions;
    std::vector<float> pdfs;
    for (const LightSample<Scalar>& sample : light_samples(lights, {.color = {1, 1, 1}}, field)) {
        if (sample.pdf == 0) continue;
        directions.push_back(sample.direction);
        pdfs.push_back(sample.pdf);
    }
    const auto densities = [&](std::span<const Vec3f> list) {
        return sky_densities(lights, list, field);
    };
    CHECK(direction_score(directions, StageFixture::tries, densities) < chi_square_limit);

    // Rounding may move a sample on the edge of a cell into the next.
    const std::vector<float> looked_up = densities(directions);
    int mismatches = 0;
    for (std::size_t i = 0; i < pdfs.size(); ++i)
        mismatches += std::abs(looked_up[i] / pdfs[i] - 1) > 1e-2f;
    CHECK(mismatches <= 2);
}

TEST_CASE("the light tree chooses emitters as often as it says, and can choose all that matter") {
    constexpr std::uint32_t count = 2000;
    const LightSet lights{.tree = scattered_emitters(count)};
    REQUIRE(lights.tree.subtrees.size() > 1);
    const GuidingField uneven = field_of_uneven_lights(lights);
    const GuidingField* field = nullptr;
    SUBCASE("unguided") {}
    SUBCASE("guided") {
        field = &uneven;
    }

    const auto fixture = std::make_unique<StageFixture>();
    for (std::uint32_t i = 0; i < count; ++i)
        fixture->emitter_hits.push_back({{}, {0, 0, 1}, bsdf_pdf, i, {1, 1, 1}, i, 1e3f});
    handle_emitter_hits(fixture->emitter_hits, lights, fixture->contributions, field);

    std::vector<double> observed(count), expected(count);
    int neglected = 0;
    for (std::uint32_t i = 0; i < count; ++i) {
        expected[i] = light_pdf_from_weight(fixture->contributions[i]) / 1e3 * StageFixture::tries;
        const Emitter<Scalar>& emitter = lights.tree.emitters[i];
        neglected +=
            emitter.corner.z > 0 && dot(emitter.axis, emitter.corner) < 0 && expected[i] == 0;
    }
    CHECK(neglected == 0);

    std::vector<std::array<double, 2>> points;
    for (const LightSample<Scalar>& sample : light_samples(lights, {}, field)) {
        observed[sample.emitter] += 1;
        points.push_back({std::pow(1 - sample.u, 2), sample.v / (1 - sample.u)});
    }
    CHECK(chi_square_score(observed, expected) < chi_square_limit);
    CHECK(uniformity_score(points) < chi_square_limit);
}

TEST_CASE("samples of a round lamp go to the side that is seen, and are nearly equal") {
    scenes::MeshBuilder builder;
    add_sphere(builder, {}, 1, 24);
    const Mesh sphere = builder.take_mesh();
    for (const Vec3f center : {Vec3f{0, 0, 40}, Vec3f{9, -12, 20}, Vec3f{1, 2, 3}}) {
        std::vector<Emitter<Scalar>> emitters;
        for (std::uint32_t i = 0; i < sphere.triangles().size(); ++i) {
            const auto [a, b, c] = sphere.corners(i);
            const Vec3f normal = cross(b - a, c - a);
            emitters.push_back(
                {center + a, b - a, c - a, normalize(normal), {1, 1, 1}, length(normal) / 2});
        }
        const LightSet lights{
            .tree = build_light_tree(emitters, std::vector<float>(emitters.size(), 1))};
        CHECK(lights.tree.subtrees.size() == 1);
        double mean = 0, mean_square = 0;
        for (const LightSample<Scalar>& sample : light_samples(lights)) {
            const double value = sample.value.x;
            mean += value / StageFixture::tries;
            mean_square += value * value / StageFixture::tries;
        }
        const double solid_angle = 2 * pi * (1 - std::sqrt(1 - 1.0 / dot(center, center)));
        CHECK(mean == about(solid_angle, 0.02));
        // It would be 2.7 or more for points spread evenly over the area.
        CHECK(mean_square / (mean * mean) < 1.25);
    }
}

TEST_CASE("samples of a sun fill its disc evenly") {
    constexpr float spread = 0.1f;
    std::vector<std::array<double, 2>> points;
    for (const LightSample<Scalar>& sample : light_samples(
             {.suns = {{{0, 0, 1}, {1, 1, 1}, spread, false, 1}}, .infinite_irradiance = 1})) {
        const Vec3f d = sample.direction / (sample.direction.z * spread);
        points.push_back({d.x * d.x + d.y * d.y, turn_of(d)});
    }
    CHECK(uniformity_score(points) < chi_square_limit);
}

}  // namespace
}  // namespace pluck::test
