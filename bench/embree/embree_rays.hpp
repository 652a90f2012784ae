// Rays in Embree's own formats, and each of its ways to trace them.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "embree/embree_scene.hpp"
#include "embree/ray_sets.hpp"

namespace pluck::bench {

struct EmbreeCall {
    const char* name;
    unsigned width = 1;     ///< Rays to a packet.
    bool stream = false;    ///< Whether one call takes a whole batch of packets.
    bool coherent = false;  ///< Embree's hint.
};

inline constexpr EmbreeCall single_rays{"single rays"};

class EmbreeRays {
public:
    EmbreeRays(const EmbreeScene& scene, const RaySet& set) : scene_(scene), set_(set) {}

    const EmbreeScene& scene() const { return scene_; }
    std::size_t size() const { return set_.rays.size(); }
    const Ray& ray(std::size_t i) const { return set_.rays[i]; }

    /// The ways to trace these rays.
    std::vector<EmbreeCall> calls() const;

    /// Converts the rays for a way of tracing. Embree overwrites them, so each run needs this.
    void prepare(const EmbreeCall& call);

    /// `begin` is a multiple of the call's width.
    void trace(std::size_t begin, std::size_t end);

    /// After a run, the answer for ray i.
    Hit hit(std::size_t i) const;
    bool is_occluded(std::size_t i) const;

private:
    struct alignas(64) CacheLine {
        std::array<std::byte, 64> bytes;
    };

    /// The packet that holds ray i. It has no hits in a search for any hit.
    RTCRayHitN* packet_of(std::size_t i) const;

    const EmbreeScene& scene_;
    const RaySet& set_;
    EmbreeCall call_{};
    std::size_t packet_bytes_ = 0;
    mutable std::vector<CacheLine> packets_;  // Embree's accessors take nothing const
};

}  // namespace pluck::bench
