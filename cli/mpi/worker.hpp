// The main loop of every rank but the first.
#pragma once

#include <functional>
#include <string>

#include <pluck/internal/film_file.hpp>
#include <pluck/renderer/renderer.hpp>

#include "mpi/communicator.hpp"

namespace pluck::cli {

struct WorkerSetup {
    Renderer renderer;
    std::string fingerprint;
};

/// Calls `prepare`, then renders what the coordinator sends until told to quit. Errors go to the
/// coordinator, so that the user reads each once.
void run_worker(Communicator& communicator, const std::function<WorkerSetup(FilmLayers)>& prepare);

}  // namespace pluck::cli
