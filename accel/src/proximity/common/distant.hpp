// The distance between meshes that are tiny for how far apart they are.
#pragma once

#include "proximity/common/pair_query.hpp"

namespace pluck::accel {

/// Whether the margin of a float test is so large a share of the meshes that no tree would prune.
bool are_distant(const PairQuery& query);

/// Answers the query without trees, in a few passes over the triangles.
void measure_distant(DistanceQuery& query);

}  // namespace pluck::accel
