// Normals from smoothing groups.
#pragma once

#include "formats/common/raw_mesh.hpp"

namespace pluck::scenes {

/// Gives a normal to each corner that has none and is in a smoothing group: the mean of the group's
/// triangles around its position, weighted by their angles there (Thürmer and Wüthrich, 1998).
/// Uses up `raw.smoothing_groups`. Any normals must be indexed per corner.
void add_smooth_normals(RawMesh& raw);

}  // namespace pluck::scenes
