// Two meshes: their distance, first contact and all contacts, and building a tree.
#pragma once

#include <vector>

#include "proximity/peer.hpp"

namespace pluck::bench {

/// The mesh, centred and scaled to a longest side of 2, against itself under seeded poses: any
/// rotation, and an offset of length 0.8 to 2.4.
scenes::Scenario against_itself(const Mesh& mesh, int poses);

/// They refer to the peer, and share their trees.
std::vector<Workload> mesh_workloads(const Peer& peer);

}  // namespace pluck::bench
