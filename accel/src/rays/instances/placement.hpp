// Instances, checked and expressed in the frames that rays are traced in.
#pragma once

#include <span>
#include <vector>

#include <pluck/accel/ray_tree.hpp>

namespace pluck::accel {

struct Placement {
    /// From the tree's frame to the one that the mesh's vertices are in.
    Transform to_mesh;
    std::uint32_t mesh = 0;
    std::uint32_t instance = 0;

    /// The same ray as the mesh sees it; t keeps its meaning.
    Ray local(const Ray& ray) const {
        return {Vec3f(to_mesh.point(Vec3d(ray.origin))), ray.t_min,
                Vec3f(to_mesh.vector(Vec3d(ray.direction))), ray.t_max};
    }
};

/// Instances of meshes with no triangles are left out.
struct Placements {
    Vec3d origin;
    std::vector<Placement> placed;
    /// Around each of `placed`, relative to `origin`.
    std::vector<Box3f> boxes;
};

/// Throws InputError for an instance with a bad index or transform.
Placements place_instances(std::span<const Mesh> meshes, std::span<const MeshInstance> instances);

}  // namespace pluck::accel
