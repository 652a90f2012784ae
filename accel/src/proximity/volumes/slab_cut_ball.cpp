#include "proximity/volumes/slab_cut_ball.hpp"

#include <limits>

#include "proximity/volumes/fitting/extreme_points.hpp"
#include "proximity/volumes/fitting/outward.hpp"

namespace pluck::accel {
namespace {

// Moves the planes onto the points. The normal is rounded before this, so that it costs no safety.
Scb<double> with_planes_fitted(Scb<double> scb, std::span<const Vec3f> points) {
    scb.low = std::numeric_limits<double>::infinity();
    scb.high = -scb.low;
    for (const Vec3f point : points) {
        const double height = dot(scb.normal, Vec3d(point) - scb.ball.center);
        scb.low = std::min(scb.low, height);
        scb.high = std::max(scb.high, height);
    }
    return scb;
}

std::int16_t within_steps(double whole) {
    return static_cast<std::int16_t>(std::clamp(whole, -QuantizedScb::steps, QuantizedScb::steps));
}

}  // namespace

Scb<float> fit_scb(std::span<const Vec3f> points) {
    const ExtremePoints extremes(points);
    Scb<float> scb{fit_sphere_at(points, extremes.ball_center()),
                   float_nearest(extremes.slab_normal())};
    const Scb<double> exact = with_planes_fitted(widened(scb), points);
    scb.low = float_below(exact.low);
    scb.high = float_above(exact.high);
    return scb;
}

QuantizedScb fit_quantized_scb(std::span<const Vec3f> points) {
    const ExtremePoints extremes(points);
    QuantizedScb scb;
    scb.ball = std::bit_cast<decltype(scb.ball)>(fit_sphere_at(points, extremes.ball_center()));
    const Vec3d normal = extremes.slab_normal() * QuantizedScb::steps;
    for (int axis = 0; axis < 3; ++axis) scb.normal[axis] = within_steps(std::round(normal[axis]));

    const Scb<double> exact = with_planes_fitted(widened(scb), points);
    if (const double step = exact.ball.radius / QuantizedScb::steps; step > 0) {
        scb.low = within_steps(std::floor(exact.low / step));
        scb.high = within_steps(std::ceil(exact.high / step));
    }
    return scb;
}

}  // namespace pluck::accel
