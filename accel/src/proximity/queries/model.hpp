// What a ProximityTree holds.
#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <vector>

#include "proximity/common/proximity_bvh.hpp"
#include "proximity/depth/depth_shape.hpp"
#include "proximity/solid/solid.hpp"
#include "proximity/wide/layout/wide_proximity_bvh.hpp"

namespace pluck::accel {

/// A corner of a triangle, relative to its mesh's origin.
struct PartVertex {
    Vec3d point;
    std::uint32_t triangle;
};

/// A mesh, its BVH, and what only some queries need, which is built on first use.
class ProximityModel {
public:
    ProximityModel(const Mesh& mesh, const PresetEntry& entry);

    static const ProximityModel& of(const ProximityTree& tree) { return *tree.model_; }

    const Mesh& mesh() const { return mesh_; }
    const PresetEntry& entry() const { return entry_; }
    bool empty() const { return mesh_.triangles().empty(); }

    // None of the following may be asked of an empty model.

    const ProximityBvh& bvh() const { return *bvh_; }

    /// The tree for points: `bvh` itself, if that is of the default preset.
    const WideProximityBvh& wide() const;

    /// Those of `wide`.
    const PreciseLeaves& leaves() const;

    const Solid& solid() const;

    /// Whether `solid` holds a point. One beyond the mesh's box does not cause it to be built.
    bool contains(Vec3d point) const;

    /// One in each connected part.
    const std::vector<PartVertex>& part_vertices() const;

    const DepthShape& depth_shape() const;

private:
    template <class T>
    class Lazy {
    public:
        template <class Make>
        const T& get(const Make& make);

    private:
        std::atomic<const T*> ready_ = nullptr;
        std::mutex mutex_;
        std::unique_ptr<const T> value_;
    };

    Mesh mesh_;
    const PresetEntry& entry_;
    std::unique_ptr<const ProximityBvh> bvh_;
    mutable Lazy<WideProximityBvh> wide_;
    mutable Lazy<PreciseLeaves> leaves_;
    mutable Lazy<Solid> solid_;
    mutable Lazy<std::vector<PartVertex>> part_vertices_;
    mutable Lazy<DepthShape> depth_shape_;
};

}  // namespace pluck::accel
