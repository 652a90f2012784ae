// The furthest of a few points in a direction.
#pragma once

#include <cstddef>
#include <span>

#include <pluck/accel/vec.hpp>

namespace pluck::accel {

/// Eight points, with a row to each coordinate.
struct alignas(64) PointBlock {
    static constexpr std::size_t width = 8;

    double rows[3][width];
};

/// The first of them if several tie, and the same on every instruction set.
Vec3d furthest_point(std::span<const PointBlock> blocks, const Vec3d& direction);

}  // namespace pluck::accel
