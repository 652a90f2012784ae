// The rays that a simple path tracer would send into a mesh.
#pragma once

#include <span>
#include <vector>

#include <pluck/accel/ray_tree.hpp>

namespace pluck::bench {

struct RaySets {
    /// Three cosine-weighted bounces, one after the other.
    std::vector<Ray> diffuse;
    /// From where each of those starts to one point light, above and ahead of the camera.
    std::vector<Ray> shadow;
};

/// Follows paths from the camera's rays that hit: all, or some 200,000 in evenly spread tiles.
RaySets follow_paths(const Mesh& mesh, const RayTree& tree, std::span<const Ray> camera, Vec3f up);

}  // namespace pluck::bench
