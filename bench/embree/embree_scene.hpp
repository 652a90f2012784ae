// Embree, set up as well as it can be for what Pluck is asked to do.
#pragma once

#include <embree3/rtcore.h>

#include <atomic>
#include <memory>
#include <vector>

#include <pluck/accel/ray_tree.hpp>

namespace pluck::bench {

/// `sbvh` stands for Embree's high quality and any other builder for its medium; `compact` for its
/// compact scenes. Embree is held to the instruction set that Pluck uses, and is never "robust".
class EmbreeScene {
public:
    EmbreeScene(const Mesh& mesh, const RayTreeOptions& options);

    /// Frees the BVH, so that `build` can be timed alone.
    void clear() { scene_.reset(); }
    void build();

    RTCScene handle() const { return scene_.get(); }
    const Mesh& mesh() const { return mesh_; }

    /// Held by the BVH, not counting the mesh.
    std::size_t bytes() const { return static_cast<std::size_t>(bytes_.load()); }

private:
    Mesh mesh_;
    RayTreeOptions options_;
    std::vector<Vec3f> vertices_;  // with the padding that Embree's vector loads need
    std::atomic<ssize_t> bytes_ = 0;
    std::unique_ptr<RTCDeviceTy, decltype(&rtcReleaseDevice)> device_;
    std::unique_ptr<RTCSceneTy, decltype(&rtcReleaseScene)> scene_;
};

}  // namespace pluck::bench
