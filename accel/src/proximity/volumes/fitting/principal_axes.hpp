// The directions in which a set of points spreads most and least.
#pragma once

#include <array>
#include <span>

#include <pluck/accel/vec.hpp>

namespace pluck::accel {

/// Three unit vectors at right angles, right-handed.
using Axes = std::array<Vec3d, 3>;

/// The coordinates of `v` along the axes.
template <class T>
constexpr Vec3d along(const std::array<Vec3<T>, 3>& axes, Vec3d v) {
    return {dot(Vec3d(axes[0]), v), dot(Vec3d(axes[1]), v), dot(Vec3d(axes[2]), v)};
}

/// Gathers the mean and covariance of weighted points.
class Covariance {
public:
    /// Sums are taken about `nearby`, so that a small set far from zero loses no digits.
    explicit Covariance(Vec3d nearby) : nearby_(nearby) {}

    void add(Vec3d point, double weight = 1) {
        const Vec3d d = point - nearby_, weighted = d * weight;
        weight_ += weight;
        sum_ += weighted;
        squares_ += weighted * d;
        products_ += weighted * Vec3d{d.y, d.z, d.x};
    }

    /// The total weight must be positive, here and in `principal_axes`.
    Vec3d mean() const { return nearby_ + sum_ / weight_; }

    /// The eigenvectors, from the largest variance to the smallest.
    Axes principal_axes() const;

private:
    Vec3d nearby_;
    double weight_ = 0;
    Vec3d sum_, squares_, products_;  // products are xy, yz, zx
};

/// Along the longest edge, across it, and the normal. The triangle may be degenerate.
Axes triangle_axes(Vec3d a, Vec3d b, Vec3d c);

/// Axes to fit a volume along: `triangle_axes` for three points, else the principal axes of one or
/// more.
Axes fitting_axes(std::span<const Vec3f> points);

}  // namespace pluck::accel
