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

    /// The unit direction through the middle of a cell.
    Vec3f direction_of(int column, int row) const;

    /// About that of the cell in this unit direction.
    float solid_angle(Vec3f direction) const {
        const float stretch = dot(abs(direction), {1, 1, 1});
        return 4 * stretch * stretch * stretch / static_cast<float>(cells.size());
    }

    /// Each cell becomes the mean of itself and its neighbours on the sphere, weighted 1-2-1.
    DirectionGrid blurred() const;
};

/// The probabilities of the four quadrants of a square of cells.
template <class T>
struct QuadtreeNode {
    T::Real left;
    T::Real top_if_left, top_if_right;
    T::Real unused;  ///< Records of four are gathered fastest.
};

template <class T>
struct Density {
    T::Real value;
};

/// A quadtree that is sampled by hierarchical warping of a point, so that its strata survive.
struct DirectionDistribution {
    int levels = 0;  ///< The grid has 2^levels cells on a side; 0 if it is empty.
    /// The children of node n are 4n + 1 to 4n + 4, in reading order.
    std::vector<QuadtreeNode<Scalar>> nodes;
    /// Per unit area of the square [-1, 1]^2, row by row.
    std::vector<Density<Scalar>> densities;
};

/// Chooses cells in proportion to their weights. It is empty if all are zero.
DirectionDistribution build_direction_distribution(const DirectionGrid& weights);

}  // namespace pluck::renderer
