// AxisSplit (Ytterlid and Shellshear): tries MeanSplit's plane and the two at right angles to it,
// and keeps the one whose children cost least.
#pragma once

#include <limits>
#include <numbers>

#include "proximity/binary/splits/mean_split.hpp"
#include "proximity/volumes/swept_rectangle.hpp"

namespace pluck::accel {

using RssRule = FittedRule<Rss<float>>;

/// One child's share of the cost of a split.
using ChildCost = double (*)(const RssRule::Group& child);

/// Equation 3.
inline double area_cost(const RssRule::Group& child) {
    return ranking_measures(widened(child.volume)).area;
}

/// Equation 4.
inline double volume_cost(const RssRule::Group& child) {
    return ranking_measures(widened(child.volume)).volume;
}

/// Equation 5: the measure of the poses in which the volume meets a copy of itself.
inline double intersection_cost(const RssRule::Group& child) {
    constexpr double pi = std::numbers::pi;
    const auto [area, volume, mean_curvature] = ranking_measures(widened(child.volume));
    return 16 * pi * pi * volume + 4 * pi * area * mean_curvature;
}

/// Equation 8, without the terms that are the same for every split of a node.
inline double ray_tracing_cost(const RssRule::Group& child) {
    return area_cost(child) * child.range.size();
}

template <ChildCost Cost>
Split<RssRule::Group> axis_split(RssRule& rule, const RssRule::Group& group) {
    if (group.range.size() == 2) return mean_split(rule, group);
    MeanPlanes planes(rule.triangles(), group.range);
    Split<RssRule::Group> best;
    double least = std::numeric_limits<double>::infinity();
    // The first axis wins most often, so it goes last and leaves the list in its order.
    for (int axis = 2; axis >= 0; --axis) {
        const std::uint32_t position = planes.partition(axis);
        if (position == group.range.begin || position == group.range.end) continue;
        const auto split = rule.cut(group, position);
        const double cost = Cost(split.left) + Cost(split.right);
        if (cost > least) continue;
        least = cost;
        best = {split.left, split.right, axis};
    }
    if (std::isinf(least)) return rule.cut(group, group.range.begin);  // the centroids coincide
    if (best.axis != 0) planes.partition(best.axis);
    return best;
}

}  // namespace pluck::accel
