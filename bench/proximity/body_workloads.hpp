// Many bodies: a robot's arm in a cell, and a crowd in which all move.
#pragma once

#include <vector>

#include "proximity/peer.hpp"

namespace pluck::bench {

/// They refer to the peer.
std::vector<Workload> body_workloads(const Peer& peer);

}  // namespace pluck::bench
