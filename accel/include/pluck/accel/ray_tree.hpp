// Casting rays at a mesh, or at many transformed copies of meshes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

#include <pluck/accel/mesh.hpp>
#include <pluck/accel/ray.hpp>
#include <pluck/accel/transform.hpp>

namespace pluck {

/// How triangles are divided among nodes.
enum class Builder {
    round_robin,  ///< Mahovsky's: the middle plane, on x, y and z in turn.
    sah,          ///< Binned surface area heuristic.
    sbvh,         ///< The same with spatial splits: slower to build, better for long triangles.
};

/// The layout of the nodes and the traversal through them.
enum class Traversal {
    wide,     ///< Eight children to a node, in SIMD. The fastest.
    compact,  ///< The same with 16-bit boxes and indexed triangles. The smallest.
    // Mahovsky's five scalar traversals of a binary BVH: slab (smits) or Pluecker (plu) box tests,
    // with the children in fixed order (cls), by distance (dist) or by direction and split axis
    // (dsa).
    smits_mul_cls,
    smits_dist,
    smits_dsa,
    plu_cls,
    plu_dsa,
};

/// The settings of `Builder::round_robin`; the defaults are the paper's.
struct RoundRobinOptions {
    /// The most triangles in a leaf, from 1 to 255.
    int leaf_size = 6;
    /// The padding of boxes, as a share of the magnitude of their coordinates.
    float epsilon = 5e-7f;
    /// Whether a split that leaves one side empty is tried again another way.
    bool avoid_empty_nodes = true;
};

struct RayTreeOptions {
    Builder builder = Builder::sah;
    Traversal traversal = Traversal::wide;
    RoundRobinOptions round_robin;
};

/// The size and quality of a tree.
struct RayTreeStats {
    std::size_t nodes = 0;  ///< Inner nodes and leaves.
    std::size_t bytes = 0;  ///< Held by the tree, not counting its meshes.
    int depth = 0;          ///< Edges on the longest path from the root to a leaf.
    double sah_cost = 0;    ///< Expected box and triangle tests of a line through the root's box.
};

/// The work that one ray took.
struct RayCost {
    std::uint32_t box_tests = 0;
    std::uint32_t triangle_tests = 0;
};

/// A copy of a mesh, placed in the world.
struct MeshInstance {
    /// An index into the meshes given with it.
    std::uint32_t mesh = 0;
    /// From the mesh's coordinates, its origin included, to the world's. Must be invertible.
    Transform transform;
};

namespace accel {
struct RayModel;
}

/// An immutable bounding volume hierarchy (BVH) for rays. It shares the meshes it was built from,
/// copies of it share everything, and any number of threads may query one at once. Building uses
/// all threads; a query runs on the thread that calls it.
///
/// Rays are given relative to `origin()`. No ray slips between triangles that share an edge, nor
/// between instances whose placed edges coincide. Of hits at the same t, the lowest instance and
/// then the lowest triangle id wins, so the answer does not depend on the order of the traversal.
class RayTree {
public:
    /// Throws InputError for options out of range.
    explicit RayTree(const Mesh& mesh, const RayTreeOptions& options = {});

    /// A tree over instances: each mesh is stored once, however often it appears. Throws InputError
    /// for options out of range, or an instance with a bad index or transform.
    RayTree(std::span<const Mesh> meshes, std::span<const MeshInstance> instances,
            const RayTreeOptions& options = {});

    /// The point in the world that rays are relative to. For one mesh, that mesh's origin.
    Vec3d origin() const;

    /// The nearest hit of each ray. Batches of a few hundred rays or more are about twice as fast
    /// as single rays. Throws InputError if the spans differ in size.
    void intersect(std::span<const Ray> rays, std::span<Hit> hits,
                   const TraceOptions& options = {}) const;

    /// Sets each flag to 1 if its ray hits anything, else to 0. Throws as `intersect`.
    void occluded(std::span<const Ray> rays, std::span<std::uint8_t> flags,
                  const TraceOptions& options = {}) const;

    Hit intersect(const Ray& ray) const;
    bool occluded(const Ray& ray) const;

    /// Counts the tests that `intersect` makes for each ray, in a slower traversal of its own.
    void measure(std::span<const Ray> rays, std::span<RayCost> costs) const;

    /// A tree of the same shape with boxes fitted to `moved`: quicker than a new build, and slower
    /// to trace the further the vertices went. Throws InputError if this is a tree over instances
    /// or `moved` has another number of triangles.
    RayTree refitted(const Mesh& moved) const;

    RayTreeStats stats() const;

private:
    friend struct accel::RayModel;
    explicit RayTree(std::shared_ptr<const accel::RayModel> model);

    std::shared_ptr<const accel::RayModel> model_;
};

}  // namespace pluck
