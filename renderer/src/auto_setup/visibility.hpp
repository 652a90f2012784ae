// Looks around a scene with a few rays, relative to the tree's origin.
#pragma once

#include <span>
#include <vector>

#include "world/world.hpp"

namespace pluck::renderer {

/// What a ray found. Cut-outs count as whole.
struct Sighting {
    Ray ray;
    bool hit = false;
    float distance = 0;
    Vec3f normal;  ///< On the front side.
    bool glass = false;

    bool front() const { return hit && dot(normal, ray.direction) < 0; }
};

/// What lies all around a point.
struct Surroundings {
    float open = 0;        ///< The share of directions in which nothing does.
    float front = 0;       ///< The share of the surfaces that face the point.
    float elbow_room = 0;  ///< The harmonic mean of their distances.
    Vec3f away;            ///< Points away from the nearest of them; shorter than 1.
};

class Scout {
public:
    explicit Scout(const World& world) : world_(world), geometry_(world.geometry()) {}

    const Box3f& bounds() const { return geometry_.bounds(); }

    /// The diagonal of the bounds; 0 if there are no triangles.
    float size() const {
        return bounds().empty() ? 0 : static_cast<float>(length(Vec3d(bounds().size())));
    }

    std::vector<Sighting> look(std::span<const Ray> rays) const;

    /// In directions spread evenly over the sphere.
    std::vector<Sighting> look_around(Vec3f point) const;

    /// Through an even grid over a picture whose right and top edges, one unit ahead, are `right`
    /// and `up` from its centre.
    std::vector<Sighting> look_ahead(Vec3f eye, Vec3f forward, Vec3f right, Vec3f up, int columns,
                                     int rows) const;

    Surroundings surroundings(Vec3f point) const;

private:
    const World& world_;
    const Geometry& geometry_;
};

}  // namespace pluck::renderer
