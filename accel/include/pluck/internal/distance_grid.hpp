// Signed distances at the points of a regular grid.
#pragma once

#include <array>
#include <cstddef>
#include <span>

#include <pluck/accel/box.hpp>
#include <pluck/accel/proximity_tree.hpp>

namespace pluck {

/// Point (i, j, k) lies at `origin + spacing * (i, j, k)`. Points are numbered with k running
/// fastest.
struct Grid {
    static constexpr std::size_t max_points = std::size_t{1} << 36;

    Vec3d origin;
    double spacing = 1;
    std::array<std::size_t, 3> shape{};

    std::size_t size() const { return shape[0] * shape[1] * shape[2]; }
};

/// The least grid, centred on the box, that reaches `padding` cells beyond it on every side. Throws
/// InputError for a box that is empty or not finite, a spacing that is not positive, or more than
/// `Grid::max_points`.
Grid grid_around(const Box3d& box, double spacing, std::size_t padding);

/// The spacing at which `grid_around` has `resolution` points along its longest side. Throws
/// InputError if the box has no extent, or the padding leaves it no cell.
double grid_spacing(const Box3d& box, std::size_t resolution, std::size_t padding);

/// Fills `values` with the signed distances of `closest_points`, from point `first` on, cut off at
/// `max_distance` either way. Returns how many signs are in doubt.
std::size_t signed_distances(const ProximityTree& tree, const Grid& grid, double max_distance,
                             std::size_t first, std::span<float> values);

}  // namespace pluck
