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

Appearance appearance_of(const Material& material, bool from_inside = false) {
    Appearance appearance = appearance_at(material, {}, {1, 1, 1});
    if (from_inside) appearance.finish.eta = 1 / material.ior;
    return appearance;
}

std::vector<Path<One>> scattered(Bench& bench) {
    std::vector<Path<One>> all;
    bench.run([&] {
        scatter(bench.vertices(), false, bench.next);
        for (std::size_t row = 0; row < bench.next.size(); ++row) all.push_back(bench.next[row]);
    });
    return all;
}

std::vector<Vec3f> directions_of(std::span<const Path<One>> paths) {
    std::vector<Vec3f> directions;
    for (const Path<One>& path : paths) directions.push_back(path.direction);
    return directions;
}

Densities densities_of(Bench& bench) {
    return [&bench](std::span<const Vec3f> directions) {
        std::vector<float> pdfs;
        for (const Response<One>& response : bench.respond_to(directions))
            pdfs.push_back(response.pdf);
        return pdfs;
    };
}

TEST_CASE("each BSDF draws directions by its density, and weights them by value over density") {
    for (const Material& material : rough_materials()) {
        for (const bool from_inside : {false, true}) {
            INFO(material.name, from_inside ? ", steeply from behind" : ", at a slant");
            const Vec3f out =
                normalize(from_inside ? Vec3f{-0.4f, 0.5f, 0.8f} : Vec3f{0.8f, 0.3f, 0.4f});
            const auto bench =
                Bench::make(appearance_of(material, from_inside && !material.thin), out);
            const std::vector<Path<One>> paths = scattered(*bench);
            const std::vector<Vec3f> directions = directions_of(paths);
            CHECK(direction_score(directions, Bench::tries, densities_of(*bench)) <
                  chi_square_limit);

            const std::vector<Response<One>> responses = bench->respond_to(directions);
            float worst = 0;
            for (std::size_t i = 0; i < paths.size(); ++i) {
                worst = std::max(worst,
                                 length(paths[i].throughput * paths[i].pdf - responses[i].value) /
                                     (1 + length(responses[i].value)));
            }
            CHECK(worst < 1e-5f);
        }
    }
}

TEST_CASE("the chi-square test tells one roughness from another") {
    const Vec3f out = normalize(Vec3f{0.8f, 0.3f, 0.4f});
    const auto drawn = Bench::make(appearance_of({.metallic = 1, .roughness = 0.55f}), out);
    const auto claimed = Bench::make(appearance_of({.metallic = 1, .roughness = 0.58f}), out);
    CHECK(direction_score(directions_of(scattered(*drawn)), Bench::tries, densities_of(*claimed)) >
          chi_square_limit);
}

TEST_CASE("reflection is the same when light and viewer change places") {
    const Vec3f a = normalize(Vec3f{0.8f, 0.3f, 0.4f}), b = normalize(Vec3f{-0.5f, 0.1f, 0.9f});
    for (const Material& material : rough_materials()) {
        INFO(material.name);
        const auto bsdf = [&](Vec3f out, Vec3f in) {
            return Bench::make(appearance_of(material), out)->respond_to({&in, 1})[0].value.x /
                   in.z;
        };
        CHECK(bsdf(a, b) == doctest::Approx(bsdf(b, a)).epsilon(1e-5));
    }
}

TEST_CASE("a white metal has the GGX lobe of the textbook") {
    const double alpha = 0.25;
    const Vec3d out = normalize(Vec3d{0.8, 0.3, 0.4}), in = normalize(Vec3d{-0.5, 0.1, 0.9});
    const auto tan2 = [](Vec3d v) { return 1 / (v.z * v.z) - 1; };
    const auto lambda = [&](Vec3d v) { return (std::sqrt(1 + alpha * alpha * tan2(v)) - 1) / 2; };
    const Vec3d half = normalize(out + in);
    const double ggx = 1 / (std::numbers::pi * alpha * alpha * std::pow(half.z, 4) *
                            std::pow(1 + tan2(half) / (alpha * alpha), 2));
    const auto bench = Bench::make(
        appearance_of({.base_color = {1, 1, 1}, .metallic = 1, .roughness = 0.5f}), Vec3f(out));
    const auto light = Vec3f(in);
    CHECK(bench->respond_to({&light, 1})[0].value.x ==
          doctest::Approx(ggx / (1 + lambda(out) + lambda(in)) / (4 * out.z)).epsilon(1e-5));
}

TEST_CASE("smooth glass follows Snell and Fresnel") {
    const double incidence = 1.1, refraction = std::asin(std::sin(incidence) / 1.5);
    const double reflectance =
        (std::pow(std::sin(incidence - refraction) / std::sin(incidence + refraction), 2) +
         std::pow(std::tan(incidence - refraction) / std::tan(incidence + refraction), 2)) /
        2;
    const auto bench =
        Bench::make(appearance_of({.base_color = {1, 1, 1}, .transmission = 1, .roughness = 0}),
                    Vec3f(Vec3d{std::sin(incidence), 0, std::cos(incidence)}));
    std::array<double, 2> counts{};
    double worst = 0;
    for (const Path<One>& path : scattered(*bench)) {
        const bool reflected = path.direction.z > 0;
        counts[reflected] += 1;
        worst = std::max(worst,
                         std::abs(path.direction.x + std::sin(reflected ? incidence : refraction)));
    }
    CHECK(worst < 1e-6);
    CHECK(chi_square_score(counts, std::array{Bench::tries * (1 - reflectance),
                                              Bench::tries * reflectance}) < chi_square_limit);
}

TEST_CASE("occlusion rays are cosine-weighted") {
    const auto bench = Bench::make(appearance_of({}));
    std::vector<std::array<double, 2>> points;
    bench->run([&] {
        probe_occlusion(bench->vertices(), 1, bench->shadows);
        for (std::size_t row = 0; row < bench->shadows.size(); ++row) {
            const Vec3f direction = bench->shadows[row].direction;
            points.push_back({direction.z * direction.z, turn_of(direction)});
        }
    });
    CHECK(points.size() == Bench::tries);
    CHECK(uniformity_score(points) < chi_square_limit);
}

}  // namespace
}  // namespace pluck::test
