// Measures visibility in a scene with a few rays, relative to the tree's origin.
#pragma once

#include <span>
#include <vector>

#include "auto_setup/subject.hpp"
#include "auto_setup/viewpoint.hpp"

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
    explicit VisibilitySampler(const World& world)
        : VisibilitySampler(world, world.geometry().bounds()) {}

    /// A ray that first hits something beyond `bounds` counts as a miss.
    VisibilitySampler(const World& world, const Box3f& bounds)
        : world_(world), geometry_(world.geometry()), bounds_(bounds) {}

    const World& world() const { return world_; }
    const Box3f& bounds() const { return bounds_; }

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

    /// The share of the details that are in view, if need be through glass and cut-outs. One that
    /// is seen from behind counts for `back_weight`.
    float visible_share(std::span<const DetailSample> details, const Viewpoint& view, Vec3f up,
                        float back_weight = 0) const;

private:
    bool is_glass(SurfacePoint point) const;

    const World& world_;
    const Geometry& geometry_;
    Box3f bounds_;
};

}  // namespace pluck::renderer
