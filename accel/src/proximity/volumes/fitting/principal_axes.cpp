#include "proximity/volumes/fitting/principal_axes.hpp"

#include <cmath>
#include <utility>

namespace pluck::accel {
namespace {

// A symmetric matrix on its way to diagonal form, and the rotation that has taken it this far.
struct JacobiState {
    std::array<double, 3> diagonal;
    std::array<double, 3> off;  // off[i] couples axes i and i + 1
    Axes axes{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

    // Turns axes P and P + 1 until they are uncoupled. Returns false if they already were, to
    // better than a float can hold.
    template <int P>
    bool rotate() {
        constexpr int q = (P + 1) % 3, r = (P + 2) % 3;
        const double coupling = off[P], half_difference = (diagonal[q] - diagonal[P]) / 2;
        if (std::abs(coupling) <= 0x1p-27 * (std::abs(diagonal[P]) + std::abs(diagonal[q]))) {
            return false;
        }
        const double root = std::sqrt(half_difference * half_difference + coupling * coupling);
        const double tangent = coupling / (half_difference + std::copysign(root, half_difference));
        if (!std::isfinite(tangent)) return false;  // the squares have underflowed
        const double cosine = 1 / std::sqrt(1 + tangent * tangent), sine = tangent * cosine;
        const auto turn = [=](auto& u, auto& v) {
            v = std::exchange(u, u * cosine - v * sine) * sine + v * cosine;
        };
        diagonal[P] -= tangent * coupling;
        diagonal[q] += tangent * coupling;
        off[P] = 0;
        turn(off[r], off[q]);
        turn(axes[P], axes[q]);
        return true;
    }

    void order(int first, int second) {
        if (diagonal[first] >= diagonal[second]) return;
        std::swap(diagonal[first], diagonal[second]);
        std::swap(axes[first], axes[second]);
    }
};

}  // namespace

Axes Covariance::principal_axes() const {
    const Vec3d mean = sum_ / weight_;
    const Vec3d variance = squares_ / weight_ - mean * mean;
    const Vec3d coupling = products_ / weight_ - mean * Vec3d{mean.y, mean.z, mean.x};
    JacobiState state{{variance.x, variance.y, variance.z}, {coupling.x, coupling.y, coupling.z}};

    constexpr int max_sweeps = 8;  // convergence is quadratic, and three or four are usual
    for (int sweep = 0; sweep < max_sweeps; ++sweep) {
        const bool xy = state.rotate<0>(), yz = state.rotate<1>(), zx = state.rotate<2>();
        if (!xy && !yz && !zx) break;
    }
    state.order(0, 1);
    state.order(1, 2);
    state.order(0, 1);
    return {state.axes[0], state.axes[1], cross(state.axes[0], state.axes[1])};
}

Axes triangle_axes(Vec3d a, Vec3d b, Vec3d c) {
    Vec3d longest = b - a, other = c - b;
    if (dot(other, other) > dot(longest, longest)) std::swap(longest, other);
    if (dot(a - c, a - c) > dot(longest, longest)) longest = a - c;
    if (longest == Vec3d{}) return {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

    const Vec3d u = normalize(longest);
    Vec3d normal = cross(u, other);
    if (dot(normal, normal) <= 0x1p-80 * dot(other, other)) {  // no more than rounding
        normal = std::abs(u.x) < 0.5 ? Vec3d{1, 0, 0} : Vec3d{0, 1, 0};
    }
    const Vec3d v = normalize(cross(normal, u));
    return {u, v, cross(u, v)};
}

Axes fitting_axes(std::span<const Vec3f> points) {
    if (points.size() == 3) {
        return triangle_axes(Vec3d(points[0]), Vec3d(points[1]), Vec3d(points[2]));
    }
    Covariance covariance{Vec3d(points.front())};
    for (const Vec3f point : points) covariance.add(Vec3d(point));
    return covariance.principal_axes();
}

}  // namespace pluck::accel
