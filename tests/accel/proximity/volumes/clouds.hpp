// Sets of triangles that are awkward to fit a volume to.
#pragma once

#include <cmath>
#include <vector>

#include "support/random.hpp"

namespace pluck::test {

/// The corners of up to `max_triangles` triangles of about this size: fat, thin, flat, on a line or
/// all in one place; turned or along the axes; scattered, or on a grid with many ties and repeats.
inline std::vector<Vec3f> awkward_cloud(Random& random, double size, Vec3d center,
                                        std::uint32_t max_triangles) {
    constexpr Vec3d shapes[] = {{1, 1, 1}, {1, 0.5, 0.1},   {1, 1, 1e-3}, {1, 1, 0},
                                {1, 0, 0}, {1, 1e-3, 1e-4}, {0, 0, 0}};
    const Vec3d shape = shapes[random.below(std::size(shapes))] * size;
    const Transform turn = random.below(3) == 0 ? Transform{} : random.rotation();
    const bool on_grid = random.below(3) == 0;
    std::vector<Vec3f> points(3 * (1 + random.below(max_triangles)));
    for (Vec3f& point : points) {
        Vec3d p = random.in_cube();
        if (on_grid) p = {std::round(p.x), std::round(p.y), std::round(p.z)};
        point = Vec3f(center + turn.vector(p * shape));
    }
    return points;
}

}  // namespace pluck::test
