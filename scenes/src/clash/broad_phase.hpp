// Which parts may clash, by their boxes.
#pragma once

#include <vector>

#include <pluck/accel/body_set.hpp>

#include "clash/rigid_parts.hpp"

namespace pluck::scenes {

/// Includes every pair that touches, nests or is within the clearance. It builds no tree over a
/// part, so one that is near no other never needs any.
std::vector<BodyPair> candidate_pairs(const RigidParts& rigid, double clearance);

}  // namespace pluck::scenes
