#include "proximity/triangles/packet.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "proximity/triangles/packet_simd.cpp"
#include <hwy/foreach_target.h>

#include "proximity/triangles/filter_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

template <class D>
PLUCK_INLINE Triangles<hn::Vec<D>> load_triangles(D d, const float (&rows)[3][3][max_packet_lanes],
                                                  int first) {
    return {{load_points(d, rows[0], first), load_points(d, rows[1], first),
             load_points(d, rows[2], first)}};
}

template <class D>
HWY_NOINLINE PacketGaps gaps_in(D d, const TrianglePacket& packet, int lanes) {
    PacketGaps gaps{};
    for (int first = 0; first < lanes; first += Lanes(d)) {
        StoreU(
            triangle_gaps(load_triangles(d, packet.a, first), load_triangles(d, packet.b, first)),
            d, gaps.data() + first);
    }
    return gaps;
}

template <class D>
HWY_NOINLINE std::uint32_t may_touch_in(D d, const TrianglePacket& packet, int lanes, float margin,
                                        std::uint32_t wanted) {
    std::uint32_t bits = 0;
    for (int first = 0; first < lanes; first += Lanes(d)) {
        bits |=
            triangles_may_touch(load_triangles(d, packet.a, first),
                                load_triangles(d, packet.b, first), Set(d, margin), wanted >> first)
            << first;
    }
    return bits;
}

// Tags of the same width are of the same type, so that each width is compiled once.
constexpr std::size_t widest = HWY_LANES(float);
template <std::size_t N>
using Width = hn::FixedTag<float, std::min(N, widest)>;

int lane_count() {
    return widest;
}

PacketGaps gaps(const TrianglePacket& packet, int lanes) {
    if (lanes == 4) return gaps_in(Width<4>(), packet, lanes);
    if (lanes == 8) return gaps_in(Width<8>(), packet, lanes);
    return gaps_in(Width<16>(), packet, lanes);
}

std::uint32_t may_touch(const TrianglePacket& packet, int lanes, float margin,
                        std::uint32_t wanted) {
    if (lanes == 4) return may_touch_in(Width<4>(), packet, lanes, margin, wanted);
    if (lanes == 8) return may_touch_in(Width<8>(), packet, lanes, margin, wanted);
    return may_touch_in(Width<16>(), packet, lanes, margin, wanted);
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pluck::accel {

HWY_EXPORT(lane_count);
HWY_EXPORT(gaps);
HWY_EXPORT(may_touch);

int native_lanes() {
    return HWY_DYNAMIC_DISPATCH(lane_count)();
}

PacketGaps packet_gaps(const TrianglePacket& packet, int lanes) {
    return HWY_DYNAMIC_DISPATCH(gaps)(packet, lanes);
}

std::uint32_t packet_may_touch(const TrianglePacket& packet, int lanes, float margin,
                               std::uint32_t wanted) {
    return HWY_DYNAMIC_DISPATCH(may_touch)(packet, lanes, margin, wanted);
}

}  // namespace pluck::accel
#endif
