// Pearson's test of whether samples follow a density.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <span>
#include <vector>

#include <pluck/accel/vec.hpp>

namespace pluck::test {

/// How many standard deviations the statistic lies above its mean, by Wilson and Hilferty's
/// approximation. Cells that expect few samples are pooled.
inline double chi_square_score(std::span<const double> observed, std::span<const double> expected) {
    double statistic = 0, cells = 1, pooled_observed = 0, pooled_expected = 0;
    for (std::size_t i = 0; i < observed.size(); ++i) {
        if (expected[i] < 10) {
            pooled_observed += observed[i];
            pooled_expected += expected[i];
        } else {
            statistic += std::pow(observed[i] - expected[i], 2) / expected[i];
            cells += 1;
        }
    }
    statistic += std::pow(pooled_observed - pooled_expected, 2) / std::max(pooled_expected, 10.0);
    const double variance = 2 / (9 * cells);
    return (std::cbrt(statistic / cells) - 1 + variance) / std::sqrt(variance);
}

/// A true density scores above this once in 30,000 tests.
inline constexpr double chi_square_limit = 4;

/// For points that should be uniform on the unit square.
inline double uniformity_score(std::span<const std::array<double, 2>> points) {
    constexpr int side = 16;
    std::vector<double> observed(side * side);
    const auto cell = [](double t) { return std::clamp(static_cast<int>(t * side), 0, side - 1); };
    for (const auto& [x, y] : points) observed[cell(y) * side + cell(x)] += 1;
    return chi_square_score(
        observed, std::vector(observed.size(), static_cast<double>(points.size()) / (side * side)));
}

/// From -pi to pi around the z axis, as 0 to 1.
inline double turn_of(Vec3f v) {
    return std::atan2(v.y, v.x) / (2 * std::numbers::pi) + 0.5;
}

using Densities = std::function<std::vector<float>(std::span<const Vec3f>)>;

/// For the directions that came of so many tries, some of which may have failed.
inline double direction_score(std::span<const Vec3f> directions, std::size_t tries,
                              const Densities& densities) {
    constexpr int bands = 10, sectors = 20, fine = 16;
    std::vector<double> observed(bands * sectors), expected(observed.size());
    for (const Vec3f direction : directions) {
        const int band = std::min(static_cast<int>((direction.z + 1) / 2 * bands), bands - 1);
        observed[band * sectors + static_cast<int>(turn_of(direction) * sectors) % sectors] += 1;
    }
    std::vector<Vec3f> grid;
    for (int i = 0; i < bands * fine; ++i) {
        const double z = (i + 0.5) / (bands * fine) * 2 - 1, radius = std::sqrt(1 - z * z);
        for (int j = 0; j < sectors * fine; ++j) {
            const double angle = ((j + 0.5) / (sectors * fine) * 2 - 1) * std::numbers::pi;
            grid.push_back(Vec3f(Vec3d{radius * std::cos(angle), radius * std::sin(angle), z}));
        }
    }
    const std::vector<float> pdfs = densities(grid);
    const double scale =
        4 * std::numbers::pi * static_cast<double>(tries) / static_cast<double>(grid.size());
    for (std::size_t i = 0; i < grid.size(); ++i) {
        expected[i / (sectors * fine * fine) * sectors + i % (sectors * fine) / fine] +=
            pdfs[i] * scale;
    }
    return chi_square_score(observed, expected);
}

}  // namespace pluck::test
