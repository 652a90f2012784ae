// Improves the top of a finished BVH by moving subtrees to where they add the least area, after
// Bittner, Hapala and Havran (2013), with the search of Meister and Bittner (2018).
//
// Splitting by centres leaves walls and other large triangles among small ones, where they swell
// every box above them. The largest boxes are few and get most of the rays, so only they are moved.
#pragma once

#include "core/build/box_bvh.hpp"

namespace pluck::accel {

/// The leaves and the depth limit are kept, but children may no longer follow their parents.
void reinsert_large_subtrees(BoxBvh& tree);

}  // namespace pluck::accel
