// Measures visibility in a scene with a few rays, relative to the tree's origin.
#pragma once

#include <span>
#include <vector>

#include "world/world.hpp"

namespace pluck::renderer {

/// What a ray hit. Cut-outs count as opaque.
struct VisibilitySample {
    Ray ray;
    bool hit = false;
    float distance = 0;
    Vec3f normal;  ///< On the front side.
    bool glass = false;

    bool front() const { return hit && dot(normal, ray.direction) < 0; }
};

/// How enclosed a point is.
struct Enclosure {
    float open = 0;           ///< The share of directions in which nothing is hit.
    float front = 0;          ///< The share of the surfaces that face the point.
    float mean_distance = 0;  ///< The harmonic mean of their distances.
    Vec3f away;               ///< Points away from the nearest of them; shorter than 1.
};

class VisibilitySampler {
public:
    explicit VisibilitySampler(const World& world) : world_(world), geometry_(world.geometry()) {}

    const Box3f& bounds() const { return geometry_.bounds(); }

    /// The diagonal of the bounds; 0 if there are no triangles.
    float size() const {
        return bounds().empty() ? 0 : static_cast<float>(length(Vec3d(bounds().size())));
    }

    std::vector<VisibilitySample> cast(std::span<const Ray> rays) const;

    /// In directions spread evenly over the sphere.
    std::vector<VisibilitySample> cast_sphere(Vec3f point) const;

    /// Through an even grid over a picture whose right and top edges, one unit ahead, are `right`
    /// and `up` from its centre.
    std::vector<VisibilitySample> cast_grid(Vec3f eye, Vec3f forward, Vec3f right, Vec3f up,
                                            int columns, int rows) const;

    Enclosure enclosure(Vec3f point) const;

private:
    const World& world_;
    const Geometry& geometry_;
};

}  // namespace pluck::renderer
