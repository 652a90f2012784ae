// The penetration depth of convex meshes beside Coal's GJK and EPA.
#pragma once

#include "proximity/workload.hpp"

namespace pluck::bench {

Workload depth_workload();

}  // namespace pluck::bench
