#include "proximity/volumes/oriented_box.hpp"

#include <pluck/accel/box.hpp>

#include "proximity/volumes/fitting/outward.hpp"

namespace pluck::accel {

Obb<float> fit_obb_along(std::span<const Vec3f> points, const Axes& axes) {
    Obb<float> box{
        .axes = {float_nearest(axes[0]), float_nearest(axes[1]), float_nearest(axes[2])}};
    // Measuring along the rounded axes and from the rounded centre leaves no rounding unpaid.
    const Vec3d anchor(points.front());
    Box3d extent;
    for (const Vec3f point : points) extent.extend(along(box.axes, Vec3d(point) - anchor));

    const Vec3d middle = extent.center();
    box.center =
        float_nearest(anchor + axes[0] * middle.x + axes[1] * middle.y + axes[2] * middle.z);
    const Vec3d center = along(box.axes, Vec3d(box.center) - anchor);
    box.half_size = float_above(max(extent.upper - center, center - extent.lower));
    return box;
}

Obb<float> fit_obb(std::span<const Vec3f> points) {
    return fit_obb_along(points, fitting_axes(points));
}

}  // namespace pluck::accel
