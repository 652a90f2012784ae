#pragma once

#include "proximity/peer.hpp"

namespace pluck::bench {

/// FCL in doubles, with every volume type that it has for meshes.
Peer fcl_peer();

}  // namespace pluck::bench
