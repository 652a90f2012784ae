// versus-coal: times Pluck's collision and distance queries beside Coal's.
#include "coal/coal_peer.hpp"
#include "coal/depth.hpp"
#include "proximity/program.hpp"

int main(int argc, char** argv) {
    using namespace pluck::bench;
    const Peer peer = coal_peer();
    std::vector<Workload> workloads = shared_workloads(peer);
    workloads.push_back(depth_workload());
    return run_versus(peer, workloads, argc, argv);
}
