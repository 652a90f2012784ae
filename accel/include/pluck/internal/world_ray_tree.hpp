// Rays in doubles at nearly the speed of rays in floats, over one mesh or over instances.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include <pluck/accel/world_rays.hpp>

namespace pluck {

struct InstanceHit : WorldHit {
    /// 0 for a miss, and in a tree over one mesh.
    std::uint32_t instance = 0;
};

struct Crossing : InstanceHit {
    std::size_t ray = 0;
};

/// A `RayTree` with the meshes and transforms that it was built from. Immutable; copies share
/// everything, and any number of threads may query one at once.
///
/// The batch traversal chooses a triangle in floats, for the part of the ray that is near the
/// scene. Doubles then confirm it and give t, u and v, and a hit that they cannot confirm is
/// settled as `cast_rays` does. So answers are those of `cast_rays`, except that floats may
/// overlook a triangle which the ray grazes, or which is within their rounding of another. Between
/// instances, where there is no exact traversal, the floats' choice stands if its t is in range.
class WorldRayTree {
public:
    /// These throw as `RayTree`'s do.
    explicit WorldRayTree(const Mesh& mesh, const RayTreeOptions& options = {});
    WorldRayTree(std::vector<Mesh> meshes, std::vector<MeshInstance> instances,
                 const RayTreeOptions& options = {});

    const RayTree& tree() const;
    bool has_instances() const;

    /// These two run on the calling thread, and are fastest for a thousand rays or so at a time.
    /// They throw InputError if the spans differ in size.
    void intersect(std::span<const WorldRay> rays, std::span<InstanceHit> hits) const;
    void occluded(std::span<const WorldRay> rays, std::span<std::uint8_t> flags) const;

    /// What `find_crossings` finds in each instance, by ray and then nearest first. The first call
    /// on a tree over instances builds a tree for each mesh.
    std::vector<Crossing> crossings(std::span<const WorldRay> rays) const;

    /// Whether the hit names an instance of this tree and a triangle of that.
    bool holds(const InstanceHit& hit) const;

    /// In the world, for a hit that the tree `holds`. The normal is a unit vector on the triangle's
    /// front, which mirroring does not change.
    Vec3d point(const InstanceHit& hit) const;
    Vec3d normal(const InstanceHit& hit) const;

private:
    struct State;

    std::shared_ptr<const State> state_;
};

}  // namespace pluck
