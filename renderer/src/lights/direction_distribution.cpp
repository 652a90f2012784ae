#include "lights/direction_distribution.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace pluck::renderer {
namespace {

/// Fills in the node for a square of cells, and returns the square's weight.
double sum_quadrants(const DirectionGrid& weights, int x, int y, int side, std::size_t node,
                     DirectionDistribution& distribution) {
    if (side == 1) return weights.cells[y * weights.side + x];
    const int half = side / 2;
    double sums[4];
    for (int i = 0; i < 4; ++i) {
        sums[i] = sum_quadrants(weights, x + i % 2 * half, y + i / 2 * half, half, 4 * node + 1 + i,
                                distribution);
    }
    const auto share = [](double part, double rest) {
        return part > 0 ? static_cast<float>(part / (part + rest)) : 0;
    };
    const double left = sums[0] + sums[2], right = sums[1] + sums[3];
    distribution.nodes[node] = {share(left, right), share(sums[0], sums[2]),
                                share(sums[1], sums[3])};
    return left + right;
}

}  // namespace

std::size_t DirectionGrid::cell_of(Vec3f direction) const {
    const Vec3f p =
        direction / (std::abs(direction.x) + std::abs(direction.y) + std::abs(direction.z));
    const float u = p.y < 0 ? std::copysign(1 - std::abs(p.z), p.x) : p.x;
    const float v = p.y < 0 ? std::copysign(1 - std::abs(p.x), p.z) : p.z;
    const auto index = [&](float t) {
        return std::clamp(static_cast<int>((t + 1) / 2 * side), 0, side - 1);
    };
    return index(v) * side + index(u);
}

Vec3f DirectionGrid::direction_of(int column, int row) const {
    const auto middle = [&](int i) {
        return static_cast<float>(2 * i + 1 - side) / static_cast<float>(side);
    };
    const float u = middle(column), v = middle(row), height = 1 - std::abs(u) - std::abs(v);
    if (height >= 0) return normalize(Vec3f{u, height, v});
    return normalize(
        Vec3f{std::copysign(1 - std::abs(v), u), height, std::copysign(1 - std::abs(u), v)});
}

DirectionGrid DirectionGrid::blurred() const {
    // Each edge of the square is folded onto itself about its middle.
    const auto at = [&](int x, int y) {
        if (x < 0 || x == side) y = side - 1 - y;
        x = std::clamp(x, 0, side - 1);
        if (y < 0 || y == side) x = side - 1 - x;
        return cells[std::clamp(y, 0, side - 1) * side + x];
    };
    const auto row = [&](int x, int y) { return at(x - 1, y) + 2 * at(x, y) + at(x + 1, y); };
    DirectionGrid result(side);
    for (int y = 0; y < side; ++y) {
        for (int x = 0; x < side; ++x) {
            result.cells[y * side + x] = (row(x, y - 1) + 2 * row(x, y) + row(x, y + 1)) / 16;
        }
    }
    return result;
}

DirectionDistribution build_direction_distribution(const DirectionGrid& weights) {
    DirectionDistribution distribution{.levels =
                                           std::countr_zero(static_cast<unsigned>(weights.side))};
    distribution.nodes.resize((weights.cells.size() - 1) / 3);
    const double total = sum_quadrants(weights, 0, 0, weights.side, 0, distribution);
    if (!(total > 0)) return {};
    const double scale = static_cast<double>(weights.cells.size()) / (4 * total);
    distribution.densities.reserve(weights.cells.size());
    for (const float weight : weights.cells)
        distribution.densities.push_back({static_cast<float>(weight * scale)});
    return distribution;
}

}  // namespace pluck::renderer
