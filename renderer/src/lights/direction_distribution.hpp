// A density over all directions, constant in each cell of a grid on the unfolded octahedron.
// Unlike latitude and longitude, that map needs no trigonometry in either direction.
#pragma once

#include <cstddef>
#include <vector>

#include "simd/table.hpp"

namespace pluck::renderer {

/// A number for each cell, row by row.
struct DirectionGrid {
    int side = 0;  ///< A power of two, at least 2.
    std::vector<float> cells;

    explicit DirectionGrid(int cells_per_side, float value = 0)
        : side(cells_per_side), cells(static_cast<std::size_t>(side) * side, value) {}

    std::size_t cell_of(Vec3f direction) const;

    /// About that of the cell in this unit direction.
    float solid_angle(Vec3f direction) const {
        const float stretch = dot(abs(direction), {1, 1, 1});
        return 4 * stretch * stretch * stretch / static_cast<float>(cells.size());
    }

    /// Each cell becomes the mean of itself and its neighbours on the sphere, weighted 1-2-1.
    DirectionGrid blurred() const;
};

/// The odds of the four quarters of a square of cells.
template <class T>
struct Quarters {
    T::Real left;
    T::Real top_if_left, top_if_right;
    T::Real unused;  ///< Records of four are gathered fastest.
};

template <class T>
struct Density {
    T::Real value;
};

/// A quadtree that is walked down by rescaling a point, so that its strata survive.
struct DirectionMap {
    int levels = 0;  ///< The grid has 2^levels cells on a side; 0 if there is no map.
    /// The children of node n are 4n + 1 to 4n + 4, in reading order.
    std::vector<Quarters<One>> nodes;
    /// Per unit area of the square [-1, 1]^2, row by row.
    std::vector<Density<One>> densities;
};

/// Chooses cells in proportion to their weights. There is no map if all are zero.
DirectionMap build_direction_map(const DirectionGrid& weights);

}  // namespace pluck::renderer
