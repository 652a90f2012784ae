// How floats rule out boxes that cannot hold a point's nearest triangle.
#if defined(PLUCK_PROXIMITY_WIDE_POINT_BOUND_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_PROXIMITY_WIDE_POINT_BOUND_INL
#undef PLUCK_PROXIMITY_WIDE_POINT_BOUND_INL
#else
#define PLUCK_PROXIMITY_WIDE_POINT_BOUND_INL
#endif

#include <algorithm>
#include <cmath>
#include <limits>

#include "proximity/wide/layout/precise_leaves.hpp"
#include "proximity/wide/traversal/boxes_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

/// More than rounding can add to the gap between a point and a box.
PLUCK_INLINE float point_margin(const PreciseLeaves& leaves, const Vec3d& point) {
    // The floor keeps the margin above any gap whose square underflows.
    return static_cast<float>((length(point) + leaves.tree().reach + 0x1p-40) * 0x1p-19 +
                              2 * leaves.rounding_error());
}

/// Finite, even when it is widened.
PLUCK_INLINE float square_limit(double max_distance) {
    return static_cast<float>(std::min(max_distance * max_distance, 1e38));
}

/// The most that the squared gap to a box can seem, if its true square is `square`.
PLUCK_INLINE float widened_square(float square, float margin) {
    const float distance = std::sqrt(square) + margin;
    return distance * distance;
}

/// Least for the box that a greedy descent should take. Nearer centres settle ties among the gaps.
PLUCK_INLINE Row promise(const Boxes& boxes, const Rows& point, Row square_gaps) {
    const Rows offset = point - boxes.center;
    return MulAdd(dot(offset, offset), row_of(0.01f), square_gaps);
}

/// The square of a distance that the surface is within.
PLUCK_INLINE float nearest_anchor(const OrientedNode& node, int first, const Rows& point) {
    const Rows between = load_points(NodeTag(), node.anchor, first) - point;
    return GetLane(MinOfLanes(NodeTag(), dot(between, between)));
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
