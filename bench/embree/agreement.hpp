// Compares Pluck's answers with Embree's.
#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "embree/embree_rays.hpp"
#include "embree/workloads.hpp"

namespace pluck::bench {

/// Adds to the outcome's disagreements and ties. Hits agree if they name the same triangle of the
/// same instance, at the same distance.
void count_differences(std::span<const Hit> ours, const EmbreeRays& theirs, Outcome& outcome);
void count_differences(std::span<const std::uint8_t> ours, const EmbreeRays& theirs,
                       Outcome& outcome);

/// Throws Error if there are more disagreements than rounding explains.
void check_agreement(const std::string& workload, const Outcome& outcome);

}  // namespace pluck::bench
