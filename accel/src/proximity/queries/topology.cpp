#include <pluck/accel/topology.hpp>

#include <algorithm>
#include <cmath>

#include "proximity/solid/nesting.hpp"

namespace pluck {
namespace {

double enclosed_volume(const Mesh& mesh, const accel::Shells& shells) {
    std::vector<std::int8_t> signs(shells.list.size(), 1);
    if (accel::may_have_cavities(shells)) {
        const accel::OrientedBvh tree = accel::build_oriented_bvh(mesh);
        signs = accel::shell_signs(mesh, shells, accel::PreciseLeaves(tree, mesh));
    }
    double volume = 0;
    for (std::size_t i = 0; i < signs.size(); ++i) volume += signs[i] * shells.list[i].volume;
    return std::abs(volume);
}

}  // namespace

Topology topology_of(const Mesh& mesh) {
    const accel::FaceGraph graph(mesh);
    const accel::Shells shells(mesh, graph);
    Topology topology;
    topology.open_edges = std::count(graph.is_open.begin(), graph.is_open.end(), true);
    topology.non_manifold_edges = graph.is_open.size() - topology.open_edges;
    topology.closed = !shells.list.empty() && topology.open_edges == 0;
    topology.consistently_wound = std::ranges::count(shells.list, 0, &accel::Shell::given) == 0;
    topology.repeated_triangles = graph.repeated_triangles;
    topology.joined_near_corners = graph.joined_near_corners;
    topology.parts = accel::first_triangles_of_parts(mesh, graph.welded).size();
    if (topology.closed && std::ranges::all_of(shells.list, &accel::Shell::sealed)) {
        topology.volume = enclosed_volume(mesh, shells);
    }
    return topology;
}

}  // namespace pluck
