// Tests between two slab cut balls. See oriented_box_pair.hpp for their contract.
#pragma once

#include "proximity/volumes/positive_part.hpp"
#include "proximity/volumes/slab_cut_ball.hpp"
#include "proximity/volumes/sphere_pair.hpp"

namespace pluck::accel {

/// Never too low. Stored normals are not quite of unit length, and a square root would turn that
/// error of 1e-7 into 3e-4, which is more than the margin.
constexpr double squared_sine(double cosine) {
    return 1 + 0x1p-20 - cosine * cosine;
}

/// Whether the cylinder around `scb` lies clear of the slab of `other`. Its centre is `height`
/// above the other's, and `cosine` is between their normals.
inline bool cylinder_clears_slab(const Scb<double>& scb, const Scb<double>& other, double height,
                                 double cosine, double margin) {
    // The paper's four cases: the nearer cap is `low` or `high`, above the slab or below it.
    const double cap_low = scb.low * cosine, cap_high = scb.high * cosine;
    const double above = height + std::min(cap_low, cap_high) - other.high;
    const double below = other.low - height - std::max(cap_low, cap_high);
    const double clearance = std::max(above, below) - margin;
    const double radius = scb.ball.radius;
    return clearance * std::abs(clearance) > radius * radius * squared_sine(cosine);
}

inline bool ball_clears_slab(double radius, const Scb<double>& other, double height) {
    return std::max(height - other.high, other.low - height) > radius;
}

/// Figure 8 of Larsson and Akenine-Moeller. Volumes that are apart may pass.
inline bool overlap(const Scb<double>& a, const Scb<double>& b, double margin) {
    if (!overlap(a.ball, b.ball, margin)) return false;
    const Vec3d offset = b.ball.center - a.ball.center;
    const double b_above_a = dot(a.normal, offset), a_above_b = -dot(b.normal, offset);
    if (ball_clears_slab(b.ball.radius + margin, a, b_above_a)) return false;
    if (ball_clears_slab(a.ball.radius + margin, b, a_above_b)) return false;

    constexpr double aligned = 0.7;  // below this a cylinder seldom beats its ball
    const double cosine = dot(a.normal, b.normal);
    if (std::abs(cosine) <= aligned) return true;
    return !cylinder_clears_slab(b, a, b_above_a, cosine, margin) &&
           !cylinder_clears_slab(a, b, a_above_b, cosine, margin);
}

/// How far the volume reaches from its centre in a direction with this cosine to its normal.
inline double support(const Scb<double>& scb, double cosine) {
    const double radius = scb.ball.radius;
    const double height = std::min(std::max(radius * cosine, scb.low), scb.high);
    const double squared_rim = positive_part(radius * radius - height * height);
    return height * cosine + std::sqrt(squared_rim * squared_sine(cosine));
}

/// Along the normal of `a`, on the side where the centre of `b` lies, `height` above its own.
inline double gap_along_normal(const Scb<double>& a, const Scb<double>& b, double height,
                               double cosine) {
    const double side = std::copysign(1.0, height);
    return std::abs(height) - std::max(side * a.high, side * a.low) - support(b, -side * cosine);
}

/// The widest gap along the line between the centres and along the two normals.
inline double gap(const Scb<double>& a, const Scb<double>& b, double limit) {
    const Vec3d offset = b.ball.center - a.ball.center;
    const double distance = length(offset), balls = distance - a.ball.radius - b.ball.radius;
    if (balls > limit || distance == 0) return balls;

    const double b_above_a = dot(a.normal, offset), a_above_b = -dot(b.normal, offset);
    const double cosine = dot(a.normal, b.normal);
    const double line =
        distance - support(a, b_above_a / distance) - support(b, a_above_b / distance);
    return std::max({line, gap_along_normal(a, b, b_above_a, cosine),
                     gap_along_normal(b, a, a_above_b, cosine)});
}

}  // namespace pluck::accel
