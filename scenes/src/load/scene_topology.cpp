#include <pluck/internal/inventory.hpp>

#include <algorithm>
#include <cmath>

namespace pluck::scenes {
namespace {

/// Joining the instances finds the edges that they share, but takes memory for every copy.
constexpr std::uint64_t most_copied_triangles = 2'000'000;

Topology sum_over_instances(const Scene& scene) {
    std::vector<std::optional<Topology>> of_shapes(scene.shapes.size());
    Topology sum{.closed = true, .volume = 0.0};
    for (const auto& [shape, transform] : scene.instances) {
        const Mesh& mesh = scene.shapes[shape].mesh;
        if (mesh.triangles().empty()) continue;
        if (!of_shapes[shape]) of_shapes[shape] = topology_of(mesh);
        const Topology& part = *of_shapes[shape];
        sum.closed &= part.closed;
        sum.consistently_wound &= part.consistently_wound;
        sum.open_edges += part.open_edges;
        sum.non_manifold_edges += part.non_manifold_edges;
        sum.repeated_triangles += part.repeated_triangles;
        sum.joined_near_corners |= part.joined_near_corners;
        sum.parts += part.parts;
        if (!part.volume) sum.volume.reset();
        if (sum.volume) *sum.volume += *part.volume * std::abs(determinant(transform));
    }
    return sum;
}

}  // namespace

SceneTopology scene_topology(const Scene& scene) {
    std::uint64_t stored = 0;
    for (const Shape& shape : scene.shapes) stored += shape.mesh.triangles().size();
    const std::uint64_t most =
        std::min<std::uint64_t>(stored + most_copied_triangles, Mesh::max_triangles);
    if (triangle_count(scene) > most) return {sum_over_instances(scene), false};
    return {topology_of(flatten_precisely(scene)), true};
}

}  // namespace pluck::scenes
