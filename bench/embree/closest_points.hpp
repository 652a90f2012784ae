// The workloads of closest points.
#pragma once

#include "embree/workloads.hpp"

namespace pluck::bench {

/// Embree takes one point a call either way.
enum class PointCalls { batch, one_point_each };

Outcome time_closest_points(const Fixture& fixture, PointCalls calls);

}  // namespace pluck::bench
