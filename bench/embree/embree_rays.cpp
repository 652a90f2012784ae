#include "embree/embree_rays.hpp"

#include <algorithm>

namespace pluck::bench {
namespace {

// The calls that trace one packet, in the terms of either version of Embree.
class PacketCalls {
public:
    PacketCalls(RTCScene scene, bool coherent) : scene_(scene) {
        valid_.fill(-1);
#if RTC_VERSION_MAJOR == 3
        rtcInitIntersectContext(&context_);
        if (coherent) context_.flags = RTC_INTERSECT_CONTEXT_FLAG_COHERENT;
#else
        rtcInitIntersectArguments(&nearest_);
        rtcInitOccludedArguments(&any_);
        if (coherent) nearest_.flags = any_.flags = RTC_RAY_QUERY_FLAG_COHERENT;
#endif
    }

#if RTC_VERSION_MAJOR == 3
    void trace(RTCRayHit* ray) { rtcIntersect1(scene_, &context_, ray); }
    void trace(RTCRayHit8* rays) { rtcIntersect8(valid_.data(), scene_, &context_, rays); }
    void trace(RTCRayHit16* rays) { rtcIntersect16(valid_.data(), scene_, &context_, rays); }
    void trace(RTCRay* ray) { rtcOccluded1(scene_, &context_, ray); }
    void trace(RTCRay8* rays) { rtcOccluded8(valid_.data(), scene_, &context_, rays); }
    void trace(RTCRay16* rays) { rtcOccluded16(valid_.data(), scene_, &context_, rays); }

    void stream(RTCRayHit* rays, unsigned count) {
        rtcIntersect1M(scene_, &context_, rays, count, sizeof(*rays));
    }
    void stream(RTCRay* rays, unsigned count) {
        rtcOccluded1M(scene_, &context_, rays, count, sizeof(*rays));
    }
    template <class Packet>
    void stream(Packet* packets, unsigned count) {
        if constexpr (requires { packets->hit; }) {
            rtcIntersectNM(scene_, &context_, reinterpret_cast<RTCRayHitN*>(packets),
                           std::size(packets->ray.tfar), count, sizeof(Packet));
        } else {
            rtcOccludedNM(scene_, &context_, reinterpret_cast<RTCRayN*>(packets),
                          std::size(packets->tfar), count, sizeof(Packet));
        }
    }
#else
    void trace(RTCRayHit* ray) { rtcIntersect1(scene_, ray, &nearest_); }
    void trace(RTCRayHit8* rays) { rtcIntersect8(valid_.data(), scene_, rays, &nearest_); }
    void trace(RTCRayHit16* rays) { rtcIntersect16(valid_.data(), scene_, rays, &nearest_); }
    void trace(RTCRay* ray) { rtcOccluded1(scene_, ray, &any_); }
    void trace(RTCRay8* rays) { rtcOccluded8(valid_.data(), scene_, rays, &any_); }
    void trace(RTCRay16* rays) { rtcOccluded16(valid_.data(), scene_, rays, &any_); }
#endif

private:
    alignas(64) std::array<int, 16> valid_{};
    RTCScene scene_;
#if RTC_VERSION_MAJOR == 3
    RTCIntersectContext context_{};
#else
    RTCIntersectArguments nearest_{};
    RTCOccludedArguments any_{};
#endif
};

// Calls `body` with a null pointer to Embree's type for such packets.
template <class Body>
void with_packet_type(unsigned width, bool any_hit, const Body& body) {
    const auto choose = [&](auto* nearest) {
        any_hit ? body(static_cast<decltype(nearest->ray)*>(nullptr)) : body(nearest);
    };
    if (width == 1) choose(static_cast<RTCRayHit*>(nullptr));
    if (width == 8) choose(static_cast<RTCRayHit8*>(nullptr));
    if (width == 16) choose(static_cast<RTCRayHit16*>(nullptr));
}

void set_lane(RTCRayN* packet, unsigned width, unsigned lane, const Ray& ray) {
    RTCRayN_org_x(packet, width, lane) = ray.origin.x;
    RTCRayN_org_y(packet, width, lane) = ray.origin.y;
    RTCRayN_org_z(packet, width, lane) = ray.origin.z;
    RTCRayN_dir_x(packet, width, lane) = ray.direction.x;
    RTCRayN_dir_y(packet, width, lane) = ray.direction.y;
    RTCRayN_dir_z(packet, width, lane) = ray.direction.z;
    RTCRayN_tnear(packet, width, lane) = ray.t_min;
    RTCRayN_tfar(packet, width, lane) = ray.t_max;
    RTCRayN_mask(packet, width, lane) = ~0u;
}

}  // namespace

std::vector<EmbreeCall> EmbreeRays::calls() const {
    std::vector<EmbreeCall> calls = {
        single_rays,
        {.name = "packets of 8", .width = 8},
        {.name = "packets of 16", .width = 16},
        {.name = "coherent packets of 8", .width = 8, .coherent = true},
        {.name = "coherent packets of 16", .width = 16, .coherent = true},
#if RTC_VERSION_MAJOR == 3  // later ones have no streams
        {.name = "streams", .stream = true},
        {.name = "coherent streams", .stream = true, .coherent = true},
        {.name = "streams of 16s", .width = 16, .stream = true},
        {.name = "coherent streams of 8s", .width = 8, .stream = true, .coherent = true},
        {.name = "coherent streams of 16s", .width = 16, .stream = true, .coherent = true},
#endif
    };
    // Debian's Embree 3.13.5 never returns from a coherent search for any hit among instances if it
    // takes 16 rays at a time, as its streams do.
    if (RTC_VERSION_MAJOR == 3 && set_.any_hit && !scene_.variation().copies.empty()) {
        std::erase_if(calls, [](const EmbreeCall& call) {
            return call.coherent && (call.stream || call.width == 16);
        });
    }
    return calls;
}

RTCRayHitN* EmbreeRays::packet_of(std::size_t i) const {
    auto* const bytes = reinterpret_cast<std::byte*>(packets_.data());
    return reinterpret_cast<RTCRayHitN*>(bytes + i / call_.width * packet_bytes_);
}

void EmbreeRays::prepare(const EmbreeCall& call) {
    call_ = call;
    const unsigned width = call.width;
    with_packet_type(width, set_.any_hit,
                     [&]<class Packet>(Packet*) { packet_bytes_ = sizeof(Packet); });
    const std::size_t count = (size() + width - 1) / width;
    packets_.assign(count * packet_bytes_ / sizeof(CacheLine) + 1, {});
    for (std::size_t i = 0; i < count * width; ++i) {
        RTCRayHitN* const packet = packet_of(i);
        set_lane(RTCRayHitN_RayN(packet, width), width, i % width, ray(std::min(i, size() - 1)));
        if (set_.any_hit) continue;
        RTCHitN_geomID(RTCRayHitN_HitN(packet, width), width, i % width) = RTC_INVALID_GEOMETRY_ID;
    }
}

void EmbreeRays::trace(std::size_t begin, std::size_t end) {
    const FlushToZero flush_to_zero;
    PacketCalls embree(scene_.handle(), call_.coherent);
    const auto count = static_cast<unsigned>((end - begin + call_.width - 1) / call_.width);
    with_packet_type(call_.width, set_.any_hit, [&]<class Packet>(Packet*) {
        auto* const packets = reinterpret_cast<Packet*>(packet_of(begin));
#if RTC_VERSION_MAJOR == 3
        if (call_.stream) return embree.stream(packets, count);
#endif
        for (unsigned i = 0; i < count; ++i) embree.trace(packets + i);
    });
}

Hit EmbreeRays::hit(std::size_t i) const {
    const unsigned width = call_.width, lane = i % width;
    RTCHitN* const hits = RTCRayHitN_HitN(packet_of(i), width);
    if (RTCHitN_geomID(hits, width, lane) == RTC_INVALID_GEOMETRY_ID) return {};
    return {RTCRayN_tfar(RTCRayHitN_RayN(packet_of(i), width), width, lane),
            RTCHitN_u(hits, width, lane), RTCHitN_v(hits, width, lane),
            RTCHitN_primID(hits, width, lane),
            scene_.variation().copies.empty() ? 0 : RTCHitN_instID(hits, width, lane, 0)};
}

bool EmbreeRays::is_occluded(std::size_t i) const {
    const unsigned width = call_.width;
    return RTCRayN_tfar(RTCRayHitN_RayN(packet_of(i), width), width, i % width) < 0;
}

}  // namespace pluck::bench
