// Rays in Embree's own formats, and each of its ways to trace them.
#pragma once

#include <span>
#include <vector>

#include "embree/embree_scene.hpp"

namespace pluck::bench {

enum class EmbreeCall { single, stream, packet, coherent_packet };

const char* name(EmbreeCall call);

class EmbreeRays {
public:
    static constexpr std::size_t packet_size = 16;

    EmbreeRays(const EmbreeScene& scene, std::span<const Ray> rays, bool any_hit)
        : scene_(scene), rays_(rays), any_hit_(any_hit) {}

    /// Converts the rays for a way of tracing. Embree overwrites them, so each run needs this.
    void prepare(EmbreeCall call);

    /// `begin` is a multiple of the packet size.
    void trace(std::size_t begin, std::size_t end);

    /// After a run: where ray i ends, which is minus infinity if it was found to be blocked.
    float t_far(std::size_t i) const;

private:
    bool in_packets() const { return call_ >= EmbreeCall::packet; }
    void fill_packets();

    const EmbreeScene& scene_;
    std::span<const Ray> rays_;
    bool any_hit_;
    EmbreeCall call_ = EmbreeCall::single;
    // The one that suits the call and the query is in use.
    std::vector<RTCRayHit> nearest_;
    std::vector<RTCRay> shadows_;
    std::vector<RTCRayHit16> nearest_packets_;
    std::vector<RTCRay16> shadow_packets_;
};

}  // namespace pluck::bench
