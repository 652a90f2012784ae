// Surfaces given by a function of two parameters.
#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>

#include <pluck/internal/primitives.hpp>

namespace pluck::scenes {
namespace {

// Numbers the vertices of a grid. One step past an edge wraps around, or stays on an open edge.
struct GridIndex {
    Grid grid;
    std::uint32_t first = 0;

    int width() const { return grid.columns + (grid.closed_u ? 0 : 1); }
    int height() const { return grid.rows + (grid.closed_v ? 0 : 1); }

    static int within(int i, int count, bool closed) {
        if (i < 0) return closed ? count - 1 : 0;
        if (i >= count) return closed ? 0 : count - 1;
        return i;
    }

    std::uint32_t operator()(int column, int row) const {
        return first + within(row, height(), grid.closed_v) * width() +
               within(column, width(), grid.closed_u);
    }
};

void set_grid_normals(MeshBuilder& builder, const GridIndex& at) {
    const auto& points = builder.vertices;
    tbb::parallel_for(0, at.height(), [&](int row) {
        for (int column = 0; column < at.width(); ++column) {
            const Vec3d along_u(points[at(column + 1, row)] - points[at(column - 1, row)]);
            const Vec3d along_v(points[at(column, row + 1)] - points[at(column, row - 1)]);
            const Vec3d normal = cross(along_u, along_v);
            if (normal != Vec3d{}) builder.normals[at(column, row)] = Vec3f(normalize(normal));
        }
    });
}

}  // namespace

void add_grid(MeshBuilder& builder, const Grid& grid,
              const std::function<Vec3d(double u, double v)>& point) {
    const GridIndex at{grid, builder.next_vertex()};
    builder.vertices.resize(at.first + static_cast<std::size_t>(at.width()) * at.height());
    builder.normals.resize(builder.vertices.size());
    tbb::parallel_for(0, at.height(), [&](int row) {
        const double v = static_cast<double>(row) / grid.rows;
        for (int column = 0; column < at.width(); ++column) {
            const double u = static_cast<double>(column) / grid.columns;
            builder.vertices[at(column, row)] = Vec3f(point(u, v));
        }
    });
    if (builder.smooth) set_grid_normals(builder, at);
    for (int row = 0; row < grid.rows; ++row) {
        for (int column = 0; column < grid.columns; ++column) {
            builder.add_quad(at(column, row), at(column + 1, row), at(column + 1, row + 1),
                             at(column, row + 1));
        }
    }
}

void add_torus(MeshBuilder& builder, double ring_radius, double tube_radius, int segments,
               int sides) {
    add_grid(builder, {segments, sides, true, true}, [&](double u, double v) {
        const double reach = ring_radius + tube_radius * std::cos(full_turn * v);
        return Vec3d{reach * std::sin(full_turn * u), tube_radius * std::sin(full_turn * v),
                     reach * std::cos(full_turn * u)};
    });
}

}  // namespace pluck::scenes
