// The default proximity tree: eight oriented boxes to a node.
#pragma once

#include <pluck/accel/closest_point.hpp>

#include "core/build/rules.hpp"
#include "proximity/common/proximity_bvh.hpp"
#include "proximity/wide/layout/oriented_bvh.hpp"

namespace pluck::accel {

class WideHierarchy final : public Hierarchy {
public:
    /// The mesh must not be empty.
    explicit WideHierarchy(const Mesh& mesh) : tree_(build_oriented_tree(mesh)) {}

    void collide(const Hierarchy& other, CollisionQuery& query) const override;
    void distance(const Hierarchy& other, DistanceQuery& query) const override;

    /// For a mesh against itself: the pairs of triangles that lie under two children of one of
    /// these nodes, or in one that is a leaf. Over all nodes, each pair comes up once.
    void collide_siblings(Range nodes, CollisionQuery& query) const;

    /// The most points in one call of `closest_points`.
    static constexpr std::size_t point_block = 64;

    /// Points and results are relative to the mesh's origin, and within 1e18 of it. A point further
    /// than `max_distance` from the surface may be given any result that is further still.
    void closest_points(std::span<const Vec3d> points, double max_distance,
                        std::span<ClosestPoint> results) const;

    ProximityTreeStats stats() const override {
        return {tree_.node_count,
                tree_.node_count * sizeof(OrientedNode) + tree_.leaf_count * sizeof(OrientedLeaf),
                tree_.depth};
    }

    const OrientedTree& tree() const { return tree_; }

private:
    OrientedTree tree_;
};

inline std::unique_ptr<const Hierarchy> build_wide_hierarchy(const Mesh& mesh) {
    return std::make_unique<WideHierarchy>(mesh);
}

}  // namespace pluck::accel
