// Values in rows: one channel's pixels, or sums over blocks of them.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

namespace pluck::output::change {

template <class T>
struct Grid {
    int width, height;
    std::vector<T> cells;

    Grid(int columns, int rows)
        : width(columns), height(rows), cells(static_cast<std::size_t>(columns) * rows) {}

    T& at(int x, int y) { return cells[static_cast<std::size_t>(y) * width + x]; }
    const T& at(int x, int y) const { return cells[static_cast<std::size_t>(y) * width + x]; }

    /// Visits the cells of a rectangle, as far as it lies in the grid.
    template <class Visit>
    void for_each_in(int left, int top, int columns, int rows, Visit visit) const {
        for (int y = std::max(top, 0); y < std::min(top + rows, height); ++y) {
            for (int x = std::max(left, 0); x < std::min(left + columns, width); ++x) visit(x, y);
        }
    }

    template <class Visit>
    void for_each(Visit visit) const {
        for_each_in(0, 0, width, height, visit);
    }
};

using Plane = Grid<float>;

/// One channel of both images. All values are finite.
struct Planes {
    Plane image, reference;
    bool is_clipped = false, is_rounded = false;

    double difference(int x, int y) const { return double{image.at(x, y)} - reference.at(x, y); }
};

}  // namespace pluck::output::change
