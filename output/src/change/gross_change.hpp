// A second test, for differences that are smooth. Those leave the test of signs so few independent
// pixels that it would pass a small object however much that had changed.
#pragma once

#include <pluck/output/change.hpp>

#include "change/grid.hpp"

namespace pluck::output::change {

/// The 8x8 pixels of which the most are off by more than a denoiser would leave, in either
/// direction. The score is above 1 if those are more than half. `relative` is not set.
Change grossest_change(const Planes& planes);

}  // namespace pluck::output::change
