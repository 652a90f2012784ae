// The furthest of a few points in a direction.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include <pluck/accel/vec.hpp>

namespace pluck::accel {

/// Eight points, with a row to each coordinate.
struct alignas(64) PointBlock {
    static constexpr std::size_t width = 8;

    double rows[3][width];
};

/// Spare lanes repeat the last point. There must be one.
inline std::vector<PointBlock> in_blocks(std::span<const Vec3d> points) {
    constexpr std::size_t width = PointBlock::width;
    std::vector<PointBlock> blocks((points.size() + width - 1) / width);
    for (std::size_t i = 0; i < blocks.size() * width; ++i) {
        const Vec3d point = points[std::min(i, points.size() - 1)];
        for (int axis = 0; axis < 3; ++axis) blocks[i / width].rows[axis][i % width] = point[axis];
    }
    return blocks;
}

/// The first of them if several tie, and the same on every instruction set.
Vec3d furthest_point(std::span<const PointBlock> blocks, const Vec3d& direction);

}  // namespace pluck::accel
