#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <memory>
#include <vector>

#include "guiding/field.hpp"
#include "renderer/support/chi_square.hpp"
#include "renderer/support/stage_fixture.hpp"
#include "renderer/support/test_scenes.hpp"
#include "support/isas.hpp"
#include "support/random.hpp"

namespace pluck::test {
namespace {

/// Of one cell, with lobes that are narrow, broad, and partly below the surface.
GuidingField field_of_three_lobes() {
    GuidingField field = fit_field({}, {});
    field.mixtures[0].lobes[0] = {{0.6f, 0, 0.8f}, 0.5f, 60, 0.3f};
    field.mixtures[0].lobes[3] = {{-2, 1, 1}, 0, 0.7f, 0.25f};
    field.mixtures[0].lobes[7] = {{0, -1, 0.1f}, -1, 12, 0.2f};
    return field;
}

double mean_throughput(std::span<const Path<Scalar>> paths) {
    double sum = 0;
    for (const Path<Scalar>& path : paths) sum += path.throughput.x;
    return sum / StageFixture::tries;
}

TEST_CASE("guided directions follow the density that light samples are weighted by") {
    const GuidingField field = field_of_three_lobes();
    for (const Material& material :
         {matte(0.6f), Material{.specular = white * 0.2f, .roughness = 0.6f},
          Material{.base_color = white, .transmission = 0.5f, .roughness = 0.7f}}) {
        const auto fixture = StageFixture::make(material, {0.6f, 0, 0.8f});
        const auto densities = [&](std::span<const Vec3f> list) {
            std::vector<float> pdfs;
            for (const BsdfEval<Scalar>& eval : fixture->evaluate(list)) pdfs.push_back(eval.pdf);
            return pdfs;
        };
        const double albedo = mean_throughput(fixture->scattered());
        fixture->guide_by(field, 1);
        const std::vector<Path<Scalar>> paths = fixture->scattered();
        CHECK(mean_throughput(paths) == about(albedo, 0.02));

        std::vector<Vec3f> directions(paths.size());
        std::ranges::transform(paths, directions.begin(), &Path<Scalar>::direction);
        CHECK(direction_score(directions, StageFixture::tries, densities) < chi_square_limit);
        const std::vector<float> pdfs = densities(directions);
        int mismatches = 0;
        for (std::size_t i = 0; i < paths.size(); ++i)
            mismatches += std::abs(paths[i].pdf / pdfs[i] - 1) > 1e-3f;
        CHECK(mismatches == 0);

        fixture->guide_by(field, 0.5f);
        const std::vector<Path<Scalar>> survivors = fixture->scattered();
        CHECK(static_cast<double>(survivors.size()) ==
              about(static_cast<double>(paths.size()) / 2, 0.02));
        CHECK(mean_throughput(survivors) == about(albedo, 0.03));

        fixture->field = nullptr;
        CHECK(direction_score(directions, StageFixture::tries, densities) > chi_square_limit);
    }
}

TEST_CASE("a fitted mixture finds where a small lamp is, at any scale and on any instruction set") {
    for (const double scale : {1e-6, 1.0, 1e6}) {
        Random random(5);
        const Vec3d lamp{11, 1, 2};
        std::vector<DirectionSighting<Scalar>> sightings;
        for (int i = 0; i < 3000; ++i) {
            const Vec3d point{random.uniform(9, 11), random.uniform(-1, 1), 0};
            const Vec3d direction = normalize(i % 2 ? lamp + random.in_cube(0.02) - point
                                                    : random.direction() + Vec3d{0, 0, 1});
            sightings.push_back(
                {Vec3f(point * scale), Vec3f(direction), static_cast<float>(direction.z), 1});
        }
        const auto scratch = std::make_unique<Table<DirectionSighting>>();
        const Mixture<Scalar> mixture = fit_mixture(sightings, *scratch);
        double aimed = 0;
        for (const GuidingLobe<Scalar>& lobe : mixture.lobes) {
            const Vec3d focus = Vec3d(lobe.aim) / (lobe.convergence * scale);
            if (lobe.sharpness > 1000 && length(focus - lamp) < 0.05) aimed += lobe.weight;
        }
        // Half of the light, less the share that the cosine lobe keeps.
        CHECK(aimed > 0.3);
        CHECK(aimed < 0.5);

        if (scale != 1) continue;
        using Bits = std::array<std::uint32_t, field_count<Mixture>>;
        for_each_isa([&] {
            CHECK((std::bit_cast<Bits>(fit_mixture(sightings, *scratch)) ==
                   std::bit_cast<Bits>(mixture)));
        });
    }
}

TEST_CASE("cells are of like size, and the two sides of a wall share none") {
    Random random(9);
    std::vector<CellKey> keys;
    for (int i = 0; i < 4001; ++i) {
        const auto point = Vec3f(random.in_cube());
        keys.push_back(cell_key({point.x, point.y, 0}, {0, 0, i % 2 ? 1.f : -1.f}));
    }
    const CellTree tree(keys, 50);
    std::vector<std::uint32_t> cells(keys.size());
    tree.locate(keys, cells);
    std::vector<float> sides(tree.cell_count()), counts(tree.cell_count());
    for (std::size_t i = 0; i < keys.size(); ++i) {
        counts.at(cells[i]) += 1;
        sides.at(cells[i]) += keys[i][5];
    }
    for (std::size_t cell = 0; cell < counts.size(); ++cell) {
        CHECK(std::abs(sides[cell]) == counts[cell]);
        CHECK((counts[cell] > 10 && counts[cell] <= 50));
        const auto [begin, end] = tree.neighbourhood(static_cast<std::uint32_t>(cell), 20);
        CHECK((begin <= cell && cell < end && end - begin > 5 && end - begin <= 20));
        CHECK(sides[begin] * sides[end - 1] > 0);
    }

    std::ranges::fill(keys, keys[0]);
    CHECK(CellTree(keys, 50).cell_count() == 1);
}

}  // namespace
}  // namespace pluck::test
