#include <doctest/doctest.h>

#include "renderer/support/chi_square.hpp"
#include "renderer/support/stage_fixture.hpp"

namespace pluck::test {
namespace {

std::vector<Material> rough_materials() {
    return {{.name = "matte"},
            {.name = "metal", .metallic = 1, .roughness = 0.55f},
            {.name = "plastic", .specular = {0.04f, 0.04f, 0.04f}, .roughness = 0.6f},
            {.name = "frosted glass", .transmission = 1, .roughness = 0.75f},
            {.name = "frosted sheet", .transmission = 1, .roughness = 0.7f, .thin = true},
            {.name = "blend",
             .specular = {0.3f, 0.2f, 0.1f},
             .metallic = 0.3f,
             .transmission = 0.5f,
             .roughness = 0.8f}};
}

BsdfParams bsdf_params_of(const Material& material, bool from_inside = false) {
    BsdfParams bsdf = bsdf_params_at(material, {}, {1, 1, 1});
    if (from_inside) bsdf.ggx.eta = 1 / material.ior;
    return bsdf;
}

std::vector<Path<Scalar>> scattered(StageFixture& fixture) {
    std::vector<Path<Scalar>> all;
    fixture.run([&] {
        scatter(fixture.vertices(), false, fixture.next);
        for (std::size_t row = 0; row < fixture.next.size(); ++row)
            all.push_back(fixture.next[row]);
    });
    return all;
}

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

TEST_CASE("each BSDF draws directions by its density, and weights them by value over density") {
    for (const Material& material : rough_materials()) {
        for (const bool from_inside : {false, true}) {
            INFO(material.name, from_inside ? ", steeply from behind" : ", at a slant");
            const Vec3f wo =
                normalize(from_inside ? Vec3f{-0.4f, 0.5f, 0.8f} : Vec3f{0.8f, 0.3f, 0.4f});
            const auto fixture =
                StageFixture::make(bsdf_params_of(material, from_inside && !material.thin), wo);
            const std::vector<Path<Scalar>> paths = scattered(*fixture);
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
        }
    }
}

TEST_CASE("the chi-square test tells one roughness from another") {
    const Vec3f wo = normalize(Vec3f{0.8f, 0.3f, 0.4f});
    const auto drawn = StageFixture::make(bsdf_params_of({.metallic = 1, .roughness = 0.55f}), wo);
    const auto claimed =
        StageFixture::make(bsdf_params_of({.metallic = 1, .roughness = 0.58f}), wo);
    CHECK(direction_score(directions_of(scattered(*drawn)), StageFixture::tries,
                          densities_of(*claimed)) > chi_square_limit);
}

TEST_CASE("reflection is the same when light and viewer change places") {
    const Vec3f a = normalize(Vec3f{0.8f, 0.3f, 0.4f}), b = normalize(Vec3f{-0.5f, 0.1f, 0.9f});
    for (const Material& material : rough_materials()) {
        INFO(material.name);
        const auto bsdf = [&](Vec3f wo, Vec3f wi) {
            return StageFixture::make(bsdf_params_of(material), wo)->evaluate({&wi, 1})[0].value.x /
                   wi.z;
        };
        CHECK(bsdf(a, b) == doctest::Approx(bsdf(b, a)).epsilon(1e-5));
    }
}

TEST_CASE("a white metal has the GGX lobe of the textbook") {
    const double alpha = 0.25;
    const Vec3d wo = normalize(Vec3d{0.8, 0.3, 0.4}), wi = normalize(Vec3d{-0.5, 0.1, 0.9});
    const auto tan2 = [](Vec3d v) { return 1 / (v.z * v.z) - 1; };
    const auto lambda = [&](Vec3d v) { return (std::sqrt(1 + alpha * alpha * tan2(v)) - 1) / 2; };
    const Vec3d half = normalize(wo + wi);
    const double ggx = 1 / (std::numbers::pi * alpha * alpha * std::pow(half.z, 4) *
                            std::pow(1 + tan2(half) / (alpha * alpha), 2));
    const auto fixture = StageFixture::make(
        bsdf_params_of({.base_color = {1, 1, 1}, .metallic = 1, .roughness = 0.5f}), Vec3f(wo));
    const auto light = Vec3f(wi);
    CHECK(fixture->evaluate({&light, 1})[0].value.x ==
          doctest::Approx(ggx / (1 + lambda(wo) + lambda(wi)) / (4 * wo.z)).epsilon(1e-5));
}

TEST_CASE("smooth glass follows Snell and Fresnel") {
    const double incidence = 1.1, refraction = std::asin(std::sin(incidence) / 1.5);
    const double reflectance =
        (std::pow(std::sin(incidence - refraction) / std::sin(incidence + refraction), 2) +
         std::pow(std::tan(incidence - refraction) / std::tan(incidence + refraction), 2)) /
        2;
    const auto fixture = StageFixture::make(
        bsdf_params_of({.base_color = {1, 1, 1}, .transmission = 1, .roughness = 0}),
        Vec3f(Vec3d{std::sin(incidence), 0, std::cos(incidence)}));
    std::array<double, 2> counts{};
    double worst = 0;
    for (const Path<Scalar>& path : scattered(*fixture)) {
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
    const auto fixture = StageFixture::make(bsdf_params_of({}));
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
