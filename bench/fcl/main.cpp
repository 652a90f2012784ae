// versus-fcl: times Pluck's collision and distance queries beside FCL's.
#include "fcl/fcl_peer.hpp"
#include "proximity/program.hpp"

int main(int argc, char** argv) {
    using namespace pluck::bench;
    const Peer peer = fcl_peer();
    std::vector<Workload> workloads = shared_workloads(peer);
    return run_versus(peer, workloads, argc, argv);
}
