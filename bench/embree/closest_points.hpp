// The workload of closest points.
#pragma once

#include "embree/workloads.hpp"

namespace pluck::bench {

Outcome time_closest_points(const Fixture& fixture);

}  // namespace pluck::bench
