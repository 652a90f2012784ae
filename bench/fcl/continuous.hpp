// Continuous collision beside FCL's conservative advancement.
#pragma once

#include "proximity/workload.hpp"

namespace pluck::bench {

Workload continuous_workload();

}  // namespace pluck::bench
