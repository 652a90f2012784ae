// versus-fcl: times Pluck's collision and distance queries beside FCL's.
#include "fcl/continuous.hpp"
#include "fcl/fcl_peer.hpp"
#include "proximity/program.hpp"

int main(int argc, char** argv) {
    using namespace pluck::bench;
    const Peer peer = fcl_peer();
    std::vector<Workload> workloads = shared_workloads(peer);
    workloads.push_back(continuous_workload());
    return run_versus(peer, workloads, argc, argv);
}
