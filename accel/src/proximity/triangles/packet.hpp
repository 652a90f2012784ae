// Pairs of triangles laid out for one SIMD test.
#pragma once

#include <array>
#include <cstdint>

namespace pluck::accel {

inline constexpr int max_packet_lanes = 16;

/// Coordinates by corner, axis and lane, scaled to about [-1, 1].
struct alignas(64) TrianglePacket {
    float a[3][3][max_packet_lanes];
    float b[3][3][max_packet_lanes];
};

using PacketGaps = std::array<float, max_packet_lanes>;

/// The floats in a register of the instruction set in use.
int native_lanes();

/// Each pair's distance, but for rounding. `lanes` is 4, 8 or 16.
PacketGaps packet_gaps(const TrianglePacket& packet, int lanes);

/// A bit for each lane in `wanted` whose triangles are not shown to be more than `margin` apart.
std::uint32_t packet_may_touch(const TrianglePacket& packet, int lanes, float margin,
                               std::uint32_t wanted);

}  // namespace pluck::accel
