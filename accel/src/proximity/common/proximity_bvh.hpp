// What every proximity BVH implements.
#pragma once

#include <memory>

#include <pluck/accel/mesh.hpp>
#include <pluck/accel/proximity_tree.hpp>

#include "proximity/common/pair_query.hpp"

namespace pluck::accel {

/// The nodes of one preset over one mesh. A traversal only prunes pairs of volumes and hands pairs
/// of leaves to the query, which applies every option. `other` is always of the same preset,
/// neither mesh is empty, and no pair of triangles may be handed over twice.
class ProximityBvh {
public:
    virtual ~ProximityBvh() = default;

    virtual void collide(const ProximityBvh& other, CollisionQuery& query) const = 0;
    virtual void distance(const ProximityBvh& other, DistanceQuery& query) const = 0;
    virtual ProximityTreeStats stats() const = 0;
};

/// A row of the table in presets.cpp. The mesh given to `build` is not empty, and outlives the
/// tree.
struct PresetEntry {
    ProximityPreset preset;
    std::unique_ptr<const ProximityBvh> (*build)(const Mesh& mesh);
};

}  // namespace pluck::accel
