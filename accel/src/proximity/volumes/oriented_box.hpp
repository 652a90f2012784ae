// Oriented bounding boxes (Gottschalk, Lin and Manocha, 1996).
#pragma once

#include <array>
#include <span>

#include <pluck/accel/transform.hpp>

#include "proximity/volumes/fitting/principal_axes.hpp"

namespace pluck::accel {

/// The points whose offset from `center` is at most `half_size` along each axis.
template <class T>
struct Obb {
    Vec3<T> center;
    std::array<Vec3<T>, 3> axes;
    Vec3<T> half_size;
};

static_assert(sizeof(Obb<float>) == 60);

/// The box around one or more points with these axes. It holds them in spite of rounding.
Obb<float> fit_obb_along(std::span<const Vec3f> points, const Axes& axes);

/// The same along the points' `fitting_axes`.
Obb<float> fit_obb(std::span<const Vec3f> points);

template <class T>
Obb<double> widened(const Obb<T>& box) {
    return {Vec3d(box.center),
            {Vec3d(box.axes[0]), Vec3d(box.axes[1]), Vec3d(box.axes[2])},
            Vec3d(box.half_size)};
}

inline Obb<double> placed(const Obb<double>& box, const Transform& pose) {
    return {pose.point(box.center),
            {pose.vector(box.axes[0]), pose.vector(box.axes[1]), pose.vector(box.axes[2])},
            box.half_size};
}

inline double descent_size(const Obb<double>& box) {
    return dot(box.half_size, box.half_size);
}

}  // namespace pluck::accel
