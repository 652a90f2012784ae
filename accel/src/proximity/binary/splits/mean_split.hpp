// MeanSplit: through the mean of the triangles' centroids, across the direction of most variance.
#pragma once

#include "proximity/binary/splits/fitted_rule.hpp"
#include "proximity/volumes/fitting/principal_axes.hpp"

namespace pluck::accel {

/// The three planes through the mean of some centroids, across their principal axes.
class MeanPlanes {
public:
    MeanPlanes(TriangleList& triangles, Range range) : triangles_(triangles), range_(range) {
        Covariance covariance(triangles.centroid(range.begin));
        for (auto i = range.begin; i < range.end; ++i) covariance.add(triangles.centroid(i));
        mean_ = covariance.mean();
        axes_ = covariance.principal_axes();
    }

    /// Sorts the triangles to the two sides of a plane, and returns where the second begins.
    std::uint32_t partition(int axis) {
        return triangles_.partition(range_, axes_[axis], dot(axes_[axis], mean_));
    }

private:
    TriangleList& triangles_;
    Range range_;
    Vec3d mean_;
    Axes axes_;
};

template <Volume V>
Split<FittedGroup<V>> mean_split(FittedRule<V>& rule, const FittedGroup<V>& group) {
    if (group.range.size() == 2) return rule.cut(group, group.range.begin + 1);
    return rule.cut(group, MeanPlanes(rule.triangles(), group.range).partition(0));
}

}  // namespace pluck::accel
