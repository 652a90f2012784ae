// Orientation tests whose signs are exact, after Shewchuk, "Adaptive Precision Floating-Point
// Arithmetic and Fast Robust Geometric Predicates" (1997).
//
// They hold while no product of three coordinates' bits under- or overflows: for multiples of
// 2^-340 up to 2^330, which takes in every float.
#pragma once

#include <cmath>

#include <pluck/accel/vec.hpp>

namespace pluck::accel {

/// The sign of `dot(cross(b - a, c - a), d - a)`, without the filter.
int exact_orientation(const Vec3d& a, const Vec3d& b, const Vec3d& c, const Vec3d& d);

/// The sign of `cross(b - a, c - a)[axis]`: how the points turn when seen along that axis.
int orientation_along(int axis, const Vec3d& a, const Vec3d& b, const Vec3d& c);

double exact_triple_product(const Vec3d& w, const Vec3d& a, const Vec3d& b, const Vec3d& c,
                            const Vec3d& d);

/// `dot(w, cross(b - a, d - c))`, with an exact sign and a few right digits however small it is.
inline double triple_product(const Vec3d& w, const Vec3d& a, const Vec3d& b, const Vec3d& c,
                             const Vec3d& d) {
    const Vec3d u = b - a, v = d - c;
    const double product = dot(w, cross(u, v));
    const double size = max_component(abs(w)) * max_component(abs(u)) * max_component(abs(v));
    // Six terms with seven roundings each come to less than 2^-47.
    return std::abs(product) > 0x1p-36 * size ? product : exact_triple_product(w, a, b, c, d);
}

/// The plane through three points, which it refers to, set up to be asked about several more.
class OrientedPlane {
public:
    OrientedPlane(const Vec3d& a, const Vec3d& b, const Vec3d& c) : a_(a), b_(b), c_(c) {
        const Vec3d u = b - a, v = c - a;
        const Vec3d plus{u.y * v.z, u.z * v.x, u.x * v.y}, minus{u.z * v.y, u.x * v.z, u.y * v.x};
        normal_ = plus - minus;
        magnitude_ = abs(plus) + abs(minus);
    }

    /// 1 in front, -1 behind, and 0 in the plane or if the three points lie on a line.
    int side(const Vec3d& point) const {
        const Vec3d w = point - a_;
        const double volume = dot(normal_, w);
        const double error = dot(magnitude_, abs(w)) * 0x1p-50;  // eight roundings; seven occur
        if (std::abs(volume) >= error) [[likely]] {
            return (volume > 0) - (volume < 0);
        }
        return exact_orientation(a_, b_, c_, point);
    }

private:
    const Vec3d &a_, &b_, &c_;
    Vec3d normal_, magnitude_;
};

/// The side of the plane through a, b and c that d lies on.
inline int orientation(const Vec3d& a, const Vec3d& b, const Vec3d& c, const Vec3d& d) {
    return OrientedPlane(a, b, c).side(d);
}

}  // namespace pluck::accel
