#include "embree/embree_rays.hpp"

#include <array>

namespace pluck::bench {
namespace {

RTCRay to_embree(const Ray& ray) {
    const auto& [from, t_min, along, t_max] = ray;
    return {from.x, from.y, from.z, t_min, along.x, along.y, along.z, 0, t_max, ~0u, 0, 0};
}

void set_lane(RTCRay16& packet, std::size_t lane, const Ray& ray) {
    packet.org_x[lane] = ray.origin.x;
    packet.org_y[lane] = ray.origin.y;
    packet.org_z[lane] = ray.origin.z;
    packet.dir_x[lane] = ray.direction.x;
    packet.dir_y[lane] = ray.direction.y;
    packet.dir_z[lane] = ray.direction.z;
    packet.tnear[lane] = ray.t_min;
    packet.tfar[lane] = ray.t_max;
    packet.mask[lane] = ~0u;
}

}  // namespace

const char* name(EmbreeCall call) {
    constexpr std::array names{"single rays", "streams", "packets", "coherent packets"};
    return names[static_cast<std::size_t>(call)];
}

void EmbreeRays::prepare(EmbreeCall call) {
    call_ = call;
    if (in_packets()) return fill_packets();
    shadows_.clear();
    nearest_.clear();
    for (const Ray& ray : rays_) {
        if (any_hit_) {
            shadows_.push_back(to_embree(ray));
        } else {
            nearest_.push_back({to_embree(ray), {.geomID = RTC_INVALID_GEOMETRY_ID}});
        }
    }
}

void EmbreeRays::fill_packets() {
    const std::size_t count = (rays_.size() + packet_size - 1) / packet_size;
    shadow_packets_.resize(any_hit_ ? count : 0);
    nearest_packets_.resize(any_hit_ ? 0 : count);
    for (std::size_t i = 0; i < count * packet_size; ++i) {
        const std::size_t packet = i / packet_size, lane = i % packet_size;
        set_lane(any_hit_ ? shadow_packets_[packet] : nearest_packets_[packet].ray, lane,
                 rays_[std::min(i, rays_.size() - 1)]);
        if (!any_hit_) nearest_packets_[packet].hit.geomID[lane] = RTC_INVALID_GEOMETRY_ID;
    }
}

void EmbreeRays::trace(std::size_t begin, std::size_t end) {
    RTCIntersectContext context;
    rtcInitIntersectContext(&context);
    if (call_ == EmbreeCall::coherent_packet) context.flags = RTC_INTERSECT_CONTEXT_FLAG_COHERENT;
    RTCScene scene = scene_.handle();
    const auto count = static_cast<unsigned>(end - begin);
    if (in_packets()) {
        alignas(64) std::array<int, packet_size> valid;
        valid.fill(-1);
        for (std::size_t i = begin / packet_size; i * packet_size < end; ++i) {
            any_hit_ ? rtcOccluded16(valid.data(), scene, &context, &shadow_packets_[i])
                     : rtcIntersect16(valid.data(), scene, &context, &nearest_packets_[i]);
        }
    } else if (call_ == EmbreeCall::stream) {
        any_hit_ ? rtcOccluded1M(scene, &context, &shadows_[begin], count, sizeof(RTCRay))
                 : rtcIntersect1M(scene, &context, &nearest_[begin], count, sizeof(RTCRayHit));
    } else {
        for (std::size_t i = begin; i < end; ++i) {
            any_hit_ ? rtcOccluded1(scene, &context, &shadows_[i])
                     : rtcIntersect1(scene, &context, &nearest_[i]);
        }
    }
}

float EmbreeRays::t_far(std::size_t i) const {
    if (!in_packets()) return any_hit_ ? shadows_[i].tfar : nearest_[i].ray.tfar;
    const std::size_t packet = i / packet_size;
    return (any_hit_ ? shadow_packets_[packet] : nearest_packets_[packet].ray)
        .tfar[i % packet_size];
}

}  // namespace pluck::bench
