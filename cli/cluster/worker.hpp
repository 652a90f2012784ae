// The life of every rank but the first.
#pragma once

#include <functional>
#include <string>

#include <pluck/renderer/renderer.hpp>

#include "cluster/link.hpp"

namespace pluck::cli {

struct WorkerSetup {
    Renderer renderer;
    std::string fingerprint;
};

/// Calls `prepare`, then renders what the leader sends until told to quit. Errors go to the leader,
/// so that the user reads each once.
void serve_leader(Link& link, const std::function<WorkerSetup()>& prepare);

}  // namespace pluck::cli
