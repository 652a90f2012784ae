// The default proximity BVH: eight oriented boxes to a node.
#pragma once

#include <pluck/accel/closest_point.hpp>

#include "core/build/rules.hpp"
#include "proximity/common/proximity_bvh.hpp"
#include "proximity/wide/layout/precise_leaves.hpp"

namespace pluck::accel {

class WideProximityBvh final : public ProximityBvh {
public:
    /// The mesh must not be empty.
    explicit WideProximityBvh(const Mesh& mesh) : tree_(build_oriented_bvh(mesh)) {}

    void collide(const ProximityBvh& other, CollisionQuery& query) const override;
    void distance(const ProximityBvh& other, DistanceQuery& query) const override;

    /// For a mesh against itself: the pairs of triangles that lie under two children of one of
    /// these nodes, or in one that is a leaf. Over all nodes, each pair comes up once.
    void collide_siblings(Range nodes, CollisionQuery& query) const;

    /// The most points in one call of `closest_points`.
    static constexpr std::size_t point_block = 64;

    /// Points and results are relative to the mesh's origin, and within 1e18 of it. A point further
    /// than `max_distance` from the surface may be given any result that is further still.
    static void closest_points(const PreciseLeaves& leaves, std::span<const Vec3d> points,
                               double max_distance, std::span<ClosestPoint> results);

    ProximityTreeStats stats() const override {
        return {tree_.node_count,
                tree_.node_count * sizeof(OrientedNode) + tree_.leaf_count * sizeof(OrientedLeaf),
                tree_.depth};
    }

    const OrientedBvh& tree() const { return tree_; }

private:
    OrientedBvh tree_;
};

inline std::unique_ptr<const ProximityBvh> build_wide_proximity_bvh(const Mesh& mesh) {
    return std::make_unique<WideProximityBvh>(mesh);
}

}  // namespace pluck::accel
