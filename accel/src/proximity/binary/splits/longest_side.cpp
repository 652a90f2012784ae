#include "proximity/binary/splits/longest_side.hpp"

#include <array>
#include <random>

namespace pluck::accel {
namespace {

Vec3d unit_along(int axis) {
    Vec3d unit;
    unit[axis] = 1;
    return unit;
}

std::array<int, 3> longest_sides_first(Vec3f size) {
    std::array<int, 3> sides{0, 1, 2};
    for (const int i : {0, 1, 0}) {
        if (size[sides[i]] < size[sides[i + 1]]) std::swap(sides[i], sides[i + 1]);
    }
    return sides;
}

void insertion_sort(TriangleList& triangles, Range range, int axis) {
    const auto height = [&](std::uint32_t i) { return triangles.centroid(i)[axis]; };
    for (auto next = range.begin + 1; next < range.end; ++next) {
        for (auto i = next; i > range.begin && height(i) < height(i - 1); --i) {
            triangles.swap(i, i - 1);
        }
    }
}

// Seeded by the range, so that the tree does not depend on the order of the builder's tasks.
double median_of_seven(const TriangleList& triangles, Range range, int axis) {
    std::minstd_rand random(range.begin * 31 + range.end);
    std::array<double, 7> heights;
    for (double& height : heights) {
        height = triangles.centroid(range.begin + random() % range.size())[axis];
    }
    std::ranges::nth_element(heights, heights.begin() + 3);
    return heights[3];
}

}  // namespace

std::uint32_t partition_longest_side(TriangleList& triangles, Range range) {
    Box3f bounds;
    for (const Vec3f corner : triangles.corners(range)) bounds.extend(corner);
    const std::array<int, 3> sides = longest_sides_first(bounds.size());
    if (range.size() < 8) {
        insertion_sort(triangles, range, sides[0]);
        return range.begin + range.size() / 2;
    }
    for (const int axis : sides) {
        const auto position = triangles.partition(range, unit_along(axis), bounds.center()[axis]);
        const std::uint32_t smaller = std::min(position - range.begin, range.end - position);
        if (10 * smaller >= range.size()) return position;  // no worse than 10% to 90%
    }
    return triangles.partition(range, unit_along(sides[0]),
                               median_of_seven(triangles, range, sides[0]));
}

}  // namespace pluck::accel
