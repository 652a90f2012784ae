// Whether two triangles have a point in common, decided exactly.
#pragma once

#include "proximity/triangles/corners.hpp"

namespace pluck::accel {

/// Edges and corners count. Either triangle may be a segment or a point.
bool triangles_touch(const Corners& a, const Corners& b);

/// Whether they meet anywhere but in a corner or edge of both. False if either has no area.
bool triangles_touch_unshared(const Corners& a, const Corners& b);

}  // namespace pluck::accel
