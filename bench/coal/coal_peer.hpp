#pragma once

#include "proximity/peer.hpp"

namespace pluck::bench {

/// Coal, with every volume type that it has for meshes but its k-DOPs. In 3.0.3 those prune next to
/// nothing: one query on two meshes of a thousand triangles takes seconds.
Peer coal_peer();

}  // namespace pluck::bench
