// Totals of what a scene holds.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include <pluck/accel/topology.hpp>
#include <pluck/internal/scene_loading.hpp>

namespace pluck::scenes {

/// Triangles, vertices and area count once for each instance.
struct Inventory {
    std::uint64_t triangles = 0, vertices = 0, emitting_triangles = 0;
    double area = 0;
    Box3d bounds;
    /// Of the materials in use.
    std::vector<std::string> materials;
    std::size_t textures = 0;
    /// For each of `Scene::part_names`.
    std::vector<std::uint64_t> part_triangles;
};

Inventory take_inventory(const LoadedScene& loaded);

struct SceneTopology {
    Topology topology;
    /// False if there are so many instances that each was looked at by itself.
    bool instances_joined = true;
};

SceneTopology scene_topology(const Scene& scene);

}  // namespace pluck::scenes
