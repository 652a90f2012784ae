// Directions that part two triangles, accurate however small the gap. The line between the nearest
// points is not: its error grows as they approach.
#pragma once

#include <algorithm>
#include <limits>

#include "core/geometry/corners.hpp"

namespace pluck::accel {

/// The least and greatest projection of a triangle.
struct Shadow {
    double low, high;

    Shadow(const Corners& t, Vec3d axis) {
        const double p = dot(t[0], axis), q = dot(t[1], axis), r = dot(t[2], axis);
        low = std::min(p, std::min(q, r));
        high = std::max(p, std::max(q, r));
    }
};

/// A multiple of `cross(u, v)` that stays square to both when they are nearly parallel.
inline Vec3d common_normal(Vec3d u, Vec3d v) {
    return cross(u, v * dot(u, u) - u * dot(u, v));
}

/// A unit vector, or zero if `v` is too short to give one.
inline Vec3d unit_or_zero(Vec3d v) {
    const double square = dot(v, v);
    return square >= std::numeric_limits<double>::min() ? v * (1 / std::sqrt(square)) : Vec3d{};
}

/// A unit vector, or zero if there is no area.
inline Vec3d face_normal(const Corners& t) {
    return unit_or_zero(common_normal(t[1] - t[0], t[2] - t[0]));
}

inline Corners edges_of(const Corners& t) {
    return {t[1] - t[0], t[2] - t[1], t[0] - t[2]};
}

/// A unit vector from one triangle to another, and the gap between their projections on it.
struct Separation {
    Vec3d normal;
    double gap = -std::numeric_limits<double>::infinity();
    /// If the normal was found across an edge of each, these. Otherwise zero.
    Vec3d edge_a, edge_b;
};

/// The gap is the distance, but for rounding, and at most zero for triangles that touch.
Separation widest_separation(const Corners& a, const Corners& b);

}  // namespace pluck::accel
