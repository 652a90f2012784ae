// The two ways in which a workload may vary the mesh: instances of it, and holes in it.
#pragma once

#include <vector>

#include <pluck/accel/ray_tree.hpp>

namespace pluck::bench {

/// Default-constructed: the plain mesh.
struct Variation {
    /// From the frame of the mesh's vertices to that of the rays.
    std::vector<Transform> copies;
    /// Whether every candidate hit has to pass `is_opaque`.
    bool cut_outs = false;

    /// The corners of the triangle that a hit names, in the frame of the rays.
    std::array<Vec3d, 3> corners(const Mesh& mesh, const Hit& hit) const;

    /// The length of the diagonal of all there is to hit.
    float size(const Mesh& mesh) const;

    RayTree build_tree(const Mesh& mesh, const RayTreeOptions& options) const;
    TraceOptions trace_options(bool coherent) const;
};

/// The alpha test: a round hole takes a third of each triangle.
inline bool is_opaque(float u, float v) {
    constexpr float middle = 1.0f / 3, radius = 0.23f;
    return (u - middle) * (u - middle) + (v - middle) * (v - middle) > radius * radius;
}

/// 216 copies, turned at random, that fill a cube around zero so that their boxes overlap.
Variation cloud_of_copies(const Mesh& mesh);

}  // namespace pluck::bench
