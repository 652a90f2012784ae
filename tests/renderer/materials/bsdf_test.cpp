#include <doctest/doctest.h>

#include "renderer/support/chi_square.hpp"
#include "renderer/support/materials.hpp"
#include "renderer/support/stage_fixture.hpp"

namespace pluck::test {
namespace {

std::vector<Vec3f> directions_of(std::span<const Path<Scalar>> paths) {
    std::vector<Vec3f> directions;
    for (const Path<Scalar>& path : paths) directions.push_back(path.direction);
    return directions;
}

Densities densities_of(StageFixture& fixture) {
    return [&fixture](std::span<const Vec3f> directions) {
        std::vector<float> pdfs;
        for (const BsdfEval<Scalar>& eval : fixture.evaluate(directions)) pdfs.push_back(eval.pdf);
        return pdfs;
    };
}

/// The share of the light's power that the paths carry on, in the red channel.
double scattered_power(const StageFixture& fixture, std::span<const Path<Scalar>> paths) {
    const double eta = fixture.surfaces[0].lobes & lobe::thin ? 1 : fixture.bsdfs.specular[0].eta;
    double sum = 0;
    for (const Path<Scalar>& path : paths)
        sum += path.throughput.x * (path.direction.z < 0 ? eta * eta : 1);
    return sum / StageFixture::tries;
}

TEST_CASE(
    "each lobe draws directions by its density, weights them by value over density, and keeps the "
    "energy that it should") {
    for (const Material& material : materials_of_every_lobe()) {
        for (const bool behind : {false, true}) {
            INFO(material.name, std::string(behind ? ", steeply from behind" : ", at a slant"));
            const Vec3f wo = normalize(behind ? Vec3f{-0.4f, 0.5f, 0.8f} : Vec3f{0.8f, 0.3f, 0.4f});
            const auto fixture = StageFixture::make(material, wo, behind);
            const std::vector<Path<Scalar>> paths = fixture->scattered();
            const std::vector<Vec3f> directions = directions_of(paths);
            CHECK(direction_score(directions, StageFixture::tries, densities_of(*fixture)) <
                  chi_square_limit);

            const std::vector<BsdfEval<Scalar>> evals = fixture->evaluate(directions);
            float worst = 0;
            for (std::size_t i = 0; i < paths.size(); ++i) {
                worst =
                    std::max(worst, length(paths[i].throughput * paths[i].pdf - evals[i].value) /
                                        (1 + length(evals[i].value)));
            }
            CHECK(worst < 1e-5f);

            const double power = scattered_power(*fixture, paths);
            // An anisotropic lobe borrows the albedo of a round one.
            CHECK(power < (material.microfacets.anisotropy.strength > 0 ? 1.03 : 1.015));
            if (material.name.starts_with("white")) CHECK(power > 0.975);
        }
    }
}

TEST_CASE("the chi-square test tells one roughness from another") {
    const Vec3f wo = normalize(Vec3f{0.8f, 0.3f, 0.4f});
    const auto drawn = StageFixture::make({.metallic = 1, .roughness = 0.55f}, wo);
    const auto claimed = StageFixture::make({.metallic = 1, .roughness = 0.58f}, wo);
    CHECK(direction_score(directions_of(drawn->scattered()), StageFixture::tries,
                          densities_of(*claimed)) > chi_square_limit);
}

TEST_CASE("single scattering is the same when light and viewer change places") {
    const Vec3f a = normalize(Vec3f{0.8f, 0.3f, 0.4f}), b = normalize(Vec3f{-0.5f, 0.1f, 0.9f});
    for (Material material : materials_of_every_lobe()) {
        INFO(material.name);
        // These three are weighted by the view alone.
        material.microfacets.keep_energy = false;
        material.clearcoat = {};
        material.sheen = {};
        const auto bsdf = [&](Vec3f wo, Vec3f wi) {
            return StageFixture::make(material, wo)->evaluate({&wi, 1})[0].value.x / wi.z;
        };
        CHECK(bsdf(a, b) == doctest::Approx(bsdf(b, a)).epsilon(1e-5));
    }
}

TEST_CASE("smooth glass follows Snell and Fresnel") {
    const double incidence = 1.1, refraction = std::asin(std::sin(incidence) / 1.5);
    const double reflectance =
        (std::pow(std::sin(incidence - refraction) / std::sin(incidence + refraction), 2) +
         std::pow(std::tan(incidence - refraction) / std::tan(incidence + refraction), 2)) /
        2;
    const auto fixture =
        StageFixture::make({.base_color = {1, 1, 1}, .transmission = 1, .roughness = 0},
                           Vec3f(Vec3d{std::sin(incidence), 0, std::cos(incidence)}));
    std::array<double, 2> counts{};
    double worst = 0;
    for (const Path<Scalar>& path : fixture->scattered()) {
        const bool reflected = path.direction.z > 0;
        counts[reflected] += 1;
        worst = std::max(worst,
                         std::abs(path.direction.x + std::sin(reflected ? incidence : refraction)));
    }
    CHECK(worst < 1e-6);
    CHECK(chi_square_score(counts, std::array{StageFixture::tries * (1 - reflectance),
                                              StageFixture::tries * reflectance}) <
          chi_square_limit);
}

TEST_CASE("occlusion rays are cosine-weighted") {
    const auto fixture = StageFixture::make({});
    std::vector<std::array<double, 2>> points;
    fixture->run([&] {
        make_occlusion_rays(fixture->vertices(), 1, fixture->shadows);
        for (std::size_t row = 0; row < fixture->shadows.size(); ++row) {
            const Vec3f direction = fixture->shadows[row].direction;
            points.push_back({direction.z * direction.z, turn_of(direction)});
        }
    });
    CHECK(points.size() == StageFixture::tries);
    CHECK(uniformity_score(points) < chi_square_limit);
}

}  // namespace
}  // namespace pluck::test
