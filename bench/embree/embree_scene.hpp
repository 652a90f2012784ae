// Embree, set up as well as it can be for what Pluck is asked to do.
#pragma once

#if PLUCK_EMBREE_VERSION == 3
#include <embree3/rtcore.h>
#else
#include <embree4/rtcore.h>
#endif

#include <atomic>
#include <memory>
#include <vector>

#include "embree/variation.hpp"

namespace pluck::bench {

/// While one exists, its thread treats denormal numbers as zero, as Embree's manual advises.
class FlushToZero {
public:
    FlushToZero();
    FlushToZero(const FlushToZero&) = delete;
    FlushToZero& operator=(const FlushToZero&) = delete;
    ~FlushToZero();

private:
    [[maybe_unused]] unsigned saved_ = 0;
};

/// `sbvh` stands for Embree's high quality and any other builder for its medium; `compact` for its
/// compact scenes. Embree is held to the instruction set that Pluck uses, and is never "robust".
class EmbreeScene {
public:
    EmbreeScene(const Mesh& mesh, const RayTreeOptions& options, Variation variation = {});

    /// Frees the BVH, so that `build` can be timed alone.
    void clear() { scene_.reset(); }
    void build();

    RTCScene handle() const { return scene_.get(); }
    const Mesh& mesh() const { return mesh_; }
    const Variation& variation() const { return variation_; }

    /// Held by the BVH, not counting the mesh.
    std::size_t bytes() const { return static_cast<std::size_t>(bytes_.load()); }

private:
    using SceneHandle = std::unique_ptr<RTCSceneTy, decltype(&rtcReleaseScene)>;

    SceneHandle new_scene() const;
    SceneHandle scene_of_triangles() const;
    SceneHandle scene_of_copies(RTCScene original) const;

    Mesh mesh_;
    Variation variation_;
    RayTreeOptions options_;
    std::vector<Vec3f> vertices_;  // with the padding that Embree's vector loads need
    std::atomic<ssize_t> bytes_ = 0;
    std::unique_ptr<RTCDeviceTy, decltype(&rtcReleaseDevice)> device_;
    SceneHandle scene_;
};

}  // namespace pluck::bench
