// What every proximity tree implements.
#pragma once

#include <memory>

#include <pluck/accel/mesh.hpp>
#include <pluck/accel/proximity_tree.hpp>

#include "proximity/common/pair_query.hpp"

namespace pluck::accel {

/// The nodes of one preset over one mesh. A walk only prunes pairs of volumes and hands pairs of
/// leaves to the query, which applies every option. `other` is always of the same preset, neither
/// mesh is empty, and no pair of triangles may be handed over twice.
class Hierarchy {
public:
    virtual ~Hierarchy() = default;

    virtual void collide(const Hierarchy& other, CollisionQuery& query) const = 0;
    virtual void distance(const Hierarchy& other, DistanceQuery& query) const = 0;
    virtual ProximityTreeStats stats() const = 0;
};

/// A row of the table in presets.cpp. The mesh given to `build` is not empty, and outlives the
/// tree.
struct PresetEntry {
    ProximityPreset preset;
    std::unique_ptr<const Hierarchy> (*build)(const Mesh& mesh);
};

}  // namespace pluck::accel
