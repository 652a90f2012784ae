#include <pluck/internal/distance_grid.hpp>

#include <algorithm>
#include <cmath>
#include <vector>

#include <pluck/accel/closest_point.hpp>
#include <pluck/error.hpp>

namespace pluck {

Grid grid_around(const Box3d& box, double spacing, std::size_t padding) {
    if (box.empty() || !is_finite(box.size())) {
        throw InputError("the grid's bounds are empty or not finite");
    }
    if (!(spacing > 0) || std::isinf(spacing)) {
        throw InputError("the grid's spacing must be positive and finite");
    }
    // A side that is a whole number of cells, but for rounding, gets no further one.
    constexpr double all_but_rounding = 1 - 0x1p-48;
    Grid grid{.spacing = spacing};
    double points = 1;
    for (int axis = 0; axis < 3; ++axis) {
        const double cells = std::ceil(box.size()[axis] / spacing * all_but_rounding) +
                             2 * static_cast<double>(padding);
        points *= cells + 1;
        if (points > Grid::max_points) {
            throw InputError("at this spacing or resolution the grid has over 2^36 points");
        }
        grid.shape[axis] = static_cast<std::size_t>(cells) + 1;
        grid.origin[axis] = box.center()[axis] - spacing * cells / 2;
    }
    return grid;
}

double grid_spacing(const Box3d& box, std::size_t resolution, std::size_t padding) {
    if (resolution < 2 * padding + 2) {
        throw InputError("the grid's resolution must be at least 2 more than twice its padding");
    }
    const double side = box.empty() ? 0 : max_component(box.size());
    if (!(side > 0)) throw InputError("the grid's bounds have no extent");
    return side / static_cast<double>(resolution - 1 - 2 * padding);
}

std::size_t signed_distances(const ProximityTree& tree, const Grid& grid, double max_distance,
                             std::size_t first, std::span<float> values) {
    const auto [nx, ny, nz] = grid.shape;
    std::vector<Vec3d> points(values.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
        const std::size_t index = first + i, row = index / nz;
        const Vec3<std::size_t> place{row / ny, row % ny, index % nz};
        points[i] = grid.origin + Vec3d(place) * grid.spacing;
    }
    std::vector<ClosestPoint> closest(points.size());
    const std::size_t in_doubt = closest_points(
        tree, points, closest, {.signed_distance = true, .max_distance = max_distance});
    for (std::size_t i = 0; i < points.size(); ++i) {
        values[i] =
            static_cast<float>(std::clamp(closest[i].distance, -max_distance, max_distance));
    }
    return in_doubt;
}

}  // namespace pluck
