// The command line that versus-fcl and versus-coal share.
#pragma once

#include <vector>

#include "proximity/peer.hpp"

namespace pluck::bench {

/// Those that any `Peer` can run. They refer to it.
std::vector<Workload> shared_workloads(const Peer& peer);

/// The body of `main`. The exit status is 1 if any answers differ.
int run_versus(const Peer& peer, const std::vector<Workload>& workloads, int argc, char** argv);

}  // namespace pluck::bench
