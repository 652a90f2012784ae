// Finding the corners of a flat polygon that lie in a region.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <pluck/accel/box.hpp>

namespace pluck::scenes {

/// A k-d tree in a list: the middle of each range splits the rest of it, and holds its bounds.
class CornerTree {
public:
    struct Corner {
        /// With z = 0.
        Vec3d point;
        std::uint32_t index;
        Box3d bounds;
    };

    explicit CornerTree(std::vector<Corner> corners) : corners_(std::move(corners)) {
        arrange(corners_);
    }

    /// Whether `counts(index)` holds for a corner in the region. `overlaps_region(box)` may err
    /// towards true, except for a box that is one point.
    bool any(const auto& overlaps_region, const auto& counts) const {
        return any_of(corners_, overlaps_region, counts);
    }

private:
    static void arrange(std::span<Corner> corners) {
        if (corners.empty()) return;
        Box3d bounds;
        for (const Corner& corner : corners) bounds.extend(corner.point);
        const int axis = bounds.size().x >= bounds.size().y ? 0 : 1;
        const std::size_t middle = corners.size() / 2;
        std::ranges::nth_element(corners, corners.begin() + std::ssize(corners) / 2, {},
                                 [&](const Corner& corner) { return corner.point[axis]; });
        corners[middle].bounds = bounds;
        arrange(corners.first(middle));
        arrange(corners.subspan(middle + 1));
    }

    static bool any_of(std::span<const Corner> corners, const auto& overlaps_region,
                       const auto& counts) {
        if (corners.empty()) return false;
        const std::size_t middle = corners.size() / 2;
        const auto& [point, index, bounds] = corners[middle];
        return overlaps_region(bounds) &&
               ((overlaps_region(Box3d{point, point}) && counts(index)) ||
                any_of(corners.first(middle), overlaps_region, counts) ||
                any_of(corners.subspan(middle + 1), overlaps_region, counts));
    }

    std::vector<Corner> corners_;
};

}  // namespace pluck::scenes
