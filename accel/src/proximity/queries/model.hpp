// What a ProximityTree holds.
#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <vector>

#include "proximity/common/proximity_bvh.hpp"
#include "proximity/wide/layout/wide_proximity_bvh.hpp"
#include "proximity/wide/layout/winding.hpp"

namespace pluck::accel {

/// A corner of a triangle, relative to its mesh's origin.
struct Landmark {
    Vec3d point;
    std::uint32_t triangle;
};

/// A mesh, its hierarchy, and what only some queries need, which is built on first use.
class ProximityModel {
public:
    ProximityModel(const Mesh& mesh, const PresetEntry& entry);

    static const ProximityModel& of(const ProximityTree& tree) { return *tree.model_; }

    const Mesh& mesh() const { return mesh_; }
    const PresetEntry& entry() const { return entry_; }
    bool empty() const { return mesh_.triangles().empty(); }

    // None of the following may be asked of an empty model.

    const Hierarchy& hierarchy() const { return *hierarchy_; }

    /// The tree for points: `hierarchy` itself, if that is of the default preset.
    const WideHierarchy& wide() const;

    const WindingNumbers& winding() const;

    /// One in each connected part.
    const std::vector<Landmark>& landmarks() const;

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
    std::unique_ptr<const Hierarchy> hierarchy_;
    mutable Lazy<WideHierarchy> wide_;
    mutable Lazy<WindingNumbers> winding_;
    mutable Lazy<std::vector<Landmark>> landmarks_;
};

}  // namespace pluck::accel
