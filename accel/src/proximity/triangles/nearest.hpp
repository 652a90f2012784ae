// The nearest points of triangles, in double precision. Any triangle may be degenerate.
#pragma once

#include "core/geometry/corners.hpp"

namespace pluck::accel {

struct PointPair {
    Vec3d a, b;
};

Vec3d nearest_point(const Corners& triangle, Vec3d point);

/// For triangles that do not touch.
PointPair nearest_points(const Corners& a, const Corners& b);

/// For triangles that touch.
Vec3d common_point(const Corners& a, const Corners& b);

}  // namespace pluck::accel
