#include "proximity/volumes/swept_rectangle.hpp"

#include <pluck/accel/box.hpp>

#include "proximity/volumes/fitting/outward.hpp"
#include "proximity/volumes/fitting/principal_axes.hpp"
#include "proximity/volumes/positive_part.hpp"

namespace pluck::accel {
namespace {

// Coordinates with z across the thinnest slab, and zero midway through it.
struct SlabFrame {
    Vec3d origin;
    Axes axes;
    double radius = 0;

    Vec3d local(Vec3f point) const { return along(axes, Vec3d(point) - origin); }

    // How far beyond the rectangle the rounded rim reaches at a height.
    double rim(double z) const { return std::sqrt(positive_part(radius * radius - z * z)); }
};

SlabFrame thinnest_slab(std::span<const Vec3f> points) {
    const SlabFrame principal{Vec3d(points.front()), fitting_axes(points)};
    Box3d extent;
    for (const Vec3f point : points) extent.extend(principal.local(point));
    const Vec3d size = extent.size();
    const int z = size.z <= std::min(size.x, size.y) ? 2 : size.y <= size.x ? 1 : 0;
    const Axes& axes = principal.axes;
    return {principal.origin + axes[z] * extent.center()[z],
            {axes[(z + 1) % 3], axes[(z + 2) % 3], axes[z]},
            size[z] / 2};
}

// The least rectangle whose four rounded sides cover the points. Its corners may not.
Box3d rectangle_for_sides(std::span<const Vec3f> points, const SlabFrame& frame) {
    Box3d rectangle;
    for (const Vec3f point : points) {
        const Vec3d p = frame.local(point);
        const double rim = frame.rim(p.z);
        rectangle.lower = min(rectangle.lower, {p.x + rim, p.y + rim, 0});
        rectangle.upper = max(rectangle.upper, {p.x - rim, p.y - rim, 0});
    }
    const Vec3d middle = rectangle.center();  // where opposite sides have crossed, they meet here
    return {min(rectangle.lower, middle), max(rectangle.upper, middle)};
}

// Pulls a corner straight towards each point that it leaves out.
void cover_corners(Box3d& rectangle, std::span<const Vec3f> points, const SlabFrame& frame) {
    for (const Vec3f point : points) {
        const Vec3d p = frame.local(point);
        const Vec3d offset = p - min(max(p, rectangle.lower), rectangle.upper);
        if (dot(offset, offset) <= frame.radius * frame.radius) continue;
        const Vec3d outward{offset.x, offset.y, 0};
        if (outward == Vec3d{}) continue;
        rectangle.extend(Vec3d{p.x, p.y, 0} - normalize(outward) * frame.rim(p.z));
    }
}

// Measured from the stored rectangle, so that it pays for all the rounding before it.
float covering_radius(const Rss<double>& rss, std::span<const Vec3f> points) {
    const Axes axes{rss.axes[0], rss.axes[1], cross(rss.axes[0], rss.axes[1])};
    const Vec3d half_size{rss.half_size[0], rss.half_size[1], 0};
    double furthest = 0;
    for (const Vec3f point : points) {
        const Vec3d offset = positive_part(abs(along(axes, Vec3d(point) - rss.center)) - half_size);
        furthest = std::max(furthest, dot(offset, offset));
    }
    return float_above(std::sqrt(furthest));
}

}  // namespace

Rss<float> fit_rss(std::span<const Vec3f> points) {
    const SlabFrame frame = thinnest_slab(points);
    Box3d rectangle = rectangle_for_sides(points, frame);
    cover_corners(rectangle, points, frame);

    const Vec3d middle = rectangle.center();
    const Vec3f half_size = float_above(rectangle.size() / 2.0);
    Rss<float> rss{
        float_nearest(frame.origin + frame.axes[0] * middle.x + frame.axes[1] * middle.y),
        {float_nearest(frame.axes[0]), float_nearest(frame.axes[1])},
        {half_size.x, half_size.y}};
    rss.radius = covering_radius(widened(rss), points);
    return rss;
}

}  // namespace pluck::accel
