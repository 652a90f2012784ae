// One query over many configurations.
#pragma once

#include <cstddef>
#include <functional>

#include "proximity/bodies/pair_scope.hpp"

namespace pluck::accel {

/// Throws InputError unless some bodies move, and the poses make whole configurations.
std::size_t count_of(const Configurations& configurations);

/// Calls `answer` with the index and the pairs of each configuration, on all threads. Throws
/// InputError for a bad id, or for the first bad pose.
void for_each_configuration(const BodySet& set, const Configurations& configurations,
                            const IgnoredPairs& ignored,
                            const std::function<void(std::size_t, const PairScope&)>& answer);

}  // namespace pluck::accel
