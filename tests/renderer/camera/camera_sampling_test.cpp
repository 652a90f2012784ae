#include <doctest/doctest.h>

#include <set>

#include "renderer/support/chi_square.hpp"
#include "renderer/support/stage_fixture.hpp"

namespace pluck::test {
namespace {

/// A ray starts at its place in the picture.
constexpr CameraProjection identity_projection{
    .forward = {0, 0, 1}, .right = {1, 0, 0}, .down = {0, 1, 0}, .orthographic = true};

/// Where the rays of a run of samples of pixel (0, 0) start.
std::vector<Vec3f> ray_origins(const CameraProjection& lens, std::uint32_t first,
                               std::uint32_t count, std::uint32_t seed,
                               PixelFilter filter = PixelFilter::box) {
    static const auto pixels = std::make_unique<Table<Pixel>>();
    static const auto paths = std::make_unique<Table<Path>>();
    pixels->resize(1);
    paths->clear();
    std::vector<Vec3f> origins;
    for (std::uint32_t i = 0; i < count; ++i) {
        generate_camera_rays(lens, *pixels, first + i, seed, PixelPattern::scrambled, filter,
                             *paths);
        origins.push_back((*paths)[i].origin);
    }
    return origins;
}

TEST_CASE("256 samples in a row put one point in every elementary rectangle") {
    for (const std::uint32_t first : {0, 256, 1 << 20}) {
        const std::vector<Vec3f> points = ray_origins(identity_projection, first, 256, first + 1);
        for (int columns = 1; columns <= 256; columns *= 2) {
            const int rows = 256 / columns;
            std::set<int> cells;
            for (const Vec3f p : points)
                cells.insert(static_cast<int>(p.y * rows) * columns +
                             static_cast<int>(p.x * columns));
            CHECK(cells.size() == 256);
        }
    }
}

TEST_CASE("over seeds, a sample is uniform in its pixel and on the lens, and independently so") {
    const CameraProjection lens{
        .corner = {0, 0, 1}, .aperture_x = {1, 0, 0}, .aperture_y = {0, 1, 0}};
    std::vector<std::array<double, 2>> in_pixel, on_lens, mixed;
    for (std::uint32_t seed = 0; seed < 20'000; ++seed) {
        const Vec3f p = ray_origins(identity_projection, 5, 1, seed)[0],
                    q = ray_origins(lens, 5, 1, seed)[0];
        in_pixel.push_back({p.x, p.y});
        on_lens.push_back({dot(q, q), turn_of(q)});
        mixed.push_back({p.x, turn_of(q)});
    }
    CHECK(uniformity_score(in_pixel) < chi_square_limit);
    CHECK(uniformity_score(on_lens) < chi_square_limit);
    CHECK(uniformity_score(mixed) < chi_square_limit);
}

TEST_CASE("samples are spread as the tent and the Gaussian weight them") {
    const auto tent_cdf = [](double x) { return 0.5 + x - x * std::abs(x) / 2; };
    const auto gaussian_cdf = [](double x) {
        return std::erfc(-x / 0.5 / std::numbers::sqrt2) / 2;
    };
    std::vector<std::array<double, 2>> tent, gaussian;
    float furthest = 0;
    for (std::uint32_t seed = 0; seed < 20'000; ++seed) {
        const Vec3f center{0.5f, 0.5f, 0};
        const Vec3f p = ray_origins(identity_projection, 5, 1, seed, PixelFilter::tent)[0] - center;
        const Vec3f q =
            ray_origins(identity_projection, 5, 1, seed, PixelFilter::gaussian)[0] - center;
        tent.push_back({tent_cdf(p.x), tent_cdf(p.y)});
        gaussian.push_back({gaussian_cdf(q.x), gaussian_cdf(q.y)});
        furthest = std::max(furthest, length(q));
    }
    CHECK(uniformity_score(tent) < chi_square_limit);
    CHECK(uniformity_score(gaussian) < chi_square_limit);
    CHECK(furthest < 2.001f);
}

}  // namespace
}  // namespace pluck::test
