// What a WorldRayTree holds.
#pragma once

#include <mutex>
#include <span>
#include <vector>

#include <pluck/internal/world_ray_tree.hpp>

#include "rays/mixed/rounding.hpp"

namespace pluck {

struct WorldRayTree::State {
    /// How far floats may misplace the end of a ray, as a share of the scene's coordinates.
    static constexpr double rounding_margin = 0x1p-20;

    State(const Mesh& mesh, const RayTreeOptions& tree_options);
    State(std::vector<Mesh> all_meshes, std::vector<MeshInstance> all_instances,
          const RayTreeOptions& tree_options);

    const Mesh& mesh_of(std::uint32_t instance) const {
        return meshes[instanced ? instances[instance].mesh : 0];
    }

    /// The ray in the coordinates of an instance's mesh, its origin included; t keeps its meaning.
    WorldRay local(const WorldRay& ray, std::uint32_t instance) const {
        if (!instanced) return ray;
        const Transform& back = inverses[instance];
        return {back.vector(ray.origin - instances[instance].transform.translation),
                back.vector(ray.direction), ray.t_min, ray.t_max};
    }

    accel::Corners corners_of(const Hit& hit) const {
        return mesh_of(hit.instance).precise_corners(hit.triangle);
    }

    /// The ray in the frame of those corners.
    WorldRay beside_corners(const WorldRay& ray, const Hit& hit) const {
        WorldRay seen = local(ray, hit.instance);
        seen.origin -= mesh_of(hit.instance).origin();
        return seen;
    }

    /// Works out the floats' hits again in doubles, and settles those that are in doubt.
    InstanceHit confirm(const WorldRay& ray, const Hit& hit) const;
    void confirm_all(std::span<const WorldRay> rays, std::span<const Hit> chosen,
                     std::span<InstanceHit> results) const;

    /// The nearest hit of a ray whose refined hit is in doubt.
    InstanceHit settle(const WorldRay& ray) const;

    const std::vector<RayTree>& tree_of_each_mesh() const;

    bool instanced;
    std::vector<Mesh> meshes;
    std::vector<MeshInstance> instances;
    RayTreeOptions options;
    RayTree tree;
    accel::RayRounder rounder;
    std::vector<Transform> inverses;

    mutable std::once_flag mesh_trees_built;
    mutable std::vector<RayTree> mesh_trees;
};

}  // namespace pluck
