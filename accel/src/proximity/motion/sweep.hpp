// The traversal of one BVH against another that moves.
#pragma once

#include "proximity/motion/motion_query.hpp"
#include "proximity/wide/layout/oriented_bvh.hpp"

namespace pluck::accel {

/// Hands the query every pair of triangles that may touch by its deadline, the earliest first.
void sweep(const OrientedBvh& a, const OrientedBvh& b, MotionQuery& query);

}  // namespace pluck::accel
