// The arithmetic of rounding.hpp for many rays at once. It gives the same bits.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "rays/mixed/rounding.hpp"

namespace pluck::accel {

/// Hits that floats chose, with an array for each number so that they fill SIMD lanes.
struct HitRun {
    static constexpr std::size_t capacity = 64;
    template <class T>
    using Column = std::array<T, capacity>;

    std::size_t size = 0;
    /// Both relative to the origin of the mesh that was hit.
    Column<WorldRay> rays;
    Column<double> corners[3][3];

    Column<double> t, u, v;
    Column<std::int64_t> is_beyond_doubt;

    void set(std::size_t lane, const WorldRay& ray, const Corners& triangle) {
        rays[lane] = ray;
        for (int k = 0; k < 3; ++k) {
            for (int axis = 0; axis < 3; ++axis) corners[k][axis][lane] = triangle[k][axis];
        }
    }
};

/// `RayRounder::round` for each ray. `rounded` must be as long.
void round_rays(const RayRounder& rounder, std::span<const WorldRay> rays, double margin,
                std::span<Ray> rounded);

/// Works out the last four members of the run from the others.
void refine_hits(const RayRounder& rounder, HitRun& run);

}  // namespace pluck::accel
