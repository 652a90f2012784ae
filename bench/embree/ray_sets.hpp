// The rays that a simple path tracer would send into a mesh.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "embree/variation.hpp"

namespace pluck::bench {

/// The rays of one kind at one bounce.
struct RaySet {
    std::string name;
    bool any_hit = false;
    /// Set where Pluck's renderer sets it: for camera rays, and the shadow rays from their hits.
    bool coherent = false;
    std::vector<Ray> rays;
};

struct PathRays {
    /// The camera's rays: all, or evenly spread tiles of them with some 200,000 hits.
    RaySet camera;
    /// Three cosine-weighted bounces from those.
    std::vector<RaySet> diffuse;
    /// From where each bounce starts to one point light, above and ahead of the camera.
    std::vector<RaySet> shadow;

    std::vector<RaySet> all() const;
};

/// `tree` is of the mesh in that variation.
PathRays follow_paths(const Mesh& mesh, const Variation& variation, const RayTree& tree,
                      std::span<const Ray> camera, Vec3f up);

/// The same view from `distance` away, with zero in its middle.
std::vector<Ray> aimed_at_zero(std::span<const Ray> camera, float distance);

}  // namespace pluck::bench
