// Whether two triangles have a point in common, decided exactly.
#pragma once

#include <optional>

#include "core/geometry/corners.hpp"

namespace pluck::accel {

/// Edges and corners count. Either triangle may be a segment or a point.
bool triangles_touch(const Corners& a, const Corners& b);

/// The same, if no move of the corners by up to `error` could change the answer. Otherwise nothing.
std::optional<bool> triangles_surely_touch(const Corners& a, const Corners& b, double error);

/// Whether they meet anywhere but in a corner or edge of both. False if either has no area.
bool triangles_touch_unshared(const Corners& a, const Corners& b);

/// Whether they touch, or their distance in doubles is less than `limit`.
bool triangles_within(const Corners& a, const Corners& b, double limit);

bool has_area(const Corners& t);

}  // namespace pluck::accel
