#pragma once

#include "proximity/workload.hpp"

namespace pluck::bench {

/// Pluck alone: its time for a list of distance queries on one thread, over that on two.
Workload two_threads_workload();

}  // namespace pluck::bench
