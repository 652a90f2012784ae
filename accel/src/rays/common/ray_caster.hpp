// What a layout and its traversal provide to RayTree. It is called once per batch, never per node.
#pragma once

#include <memory>
#include <span>

#include <pluck/accel/ray_tree.hpp>

#include "rays/common/thick_ray.hpp"

namespace pluck::accel {

/// The contracts are RayTree's, which has checked the arguments.
class RayCaster {
public:
    virtual ~RayCaster() = default;

    virtual void intersect(std::span<const Ray> rays, std::span<Hit> hits,
                           const TraceOptions& options) const = 0;
    virtual void occluded(std::span<const Ray> rays, std::span<std::uint8_t> flags,
                          const TraceOptions& options) const = 0;
    virtual Hit intersect(const Ray& ray) const = 0;
    virtual bool occluded(const Ray& ray) const = 0;
    virtual void measure(std::span<const Ray> rays, std::span<RayCost> costs) const = 0;

    /// Only called on a tree over one mesh.
    virtual void visit_candidates(const ThickRay& ray, CandidateVisitor& visitor) const = 0;

    /// Only called on a tree over one mesh, with as many triangles.
    virtual std::unique_ptr<RayCaster> refitted(const Mesh& moved) const = 0;
    virtual RayTreeStats stats() const = 0;
};

}  // namespace pluck::accel
