// How the triangle pairs of two leaves share SIMD lanes: Algorithm 2 of Ytterlid and Shellshear,
// "BVH Split Strategies for Fast Distance Queries" (2015), for any width.
//
// The larger leaf runs along the lanes, its last triangle repeated up to a power of two, and as
// many triangles of the smaller leaf as fit each get such a run. At four lanes that is the paper's
// one call for two against two, and otherwise a call for each triangle of the smaller leaf.
#pragma once

#include <algorithm>
#include <bit>

#include "proximity/common/pair_query.hpp"
#include "proximity/triangles/packet.hpp"

namespace pluck::accel {

struct PackedPairs {
    TrianglePacket packet;
    std::array<TrianglePair, max_packet_lanes> pairs;
    std::uint32_t used;  ///< A bit for each lane that is not padding.
    int lanes;
};

/// 1 for the scalar test, which the paper also uses for one triangle against one.
inline int lanes_for(TriangleTest test, std::size_t pairs) {
    if (pairs <= 1 || test == TriangleTest::scalar) return 1;
    if (test == TriangleTest::automatic) {
        return pairs <= 4 ? 4 : std::min(pairs <= 8 ? 8 : 16, native_lanes());
    }
    return test == TriangleTest::simd4 ? 4 : test == TriangleTest::simd8 ? 8 : 16;
}

/// Fills lane i with triangle `i / repeat % period` of `ids`, or with the last if there is none
/// such, and returns a bit for each lane of the first kind.
template <class CornersOf>
std::uint32_t spread(TriangleIds ids, int repeat, int period, const CornersOf& corners_of,
                     float (&rows)[3][3][max_packet_lanes], std::uint32_t TrianglePair::* side,
                     PackedPairs& packed) {
    std::uint32_t used = 0;
    std::array<Vec3f, 3> corners;
    for (int k = 0; k < period; ++k) {
        const bool padding = k >= std::ssize(ids);
        const std::uint32_t id = padding ? ids.back() : ids[k];
        if (!padding) corners = corners_of(id);
        for (int run = k * repeat; run < packed.lanes; run += repeat * period) {
            for (int lane = run; lane < run + repeat; ++lane) {
                for (int i = 0; i < 3; ++i) {
                    rows[i][0][lane] = corners[i].x;
                    rows[i][1][lane] = corners[i].y;
                    rows[i][2][lane] = corners[i].z;
                }
                packed.pairs[lane].*side = id;
                used |= static_cast<std::uint32_t>(!padding) << lane;
            }
        }
    }
    return used;
}

/// Calls `test` with each packet until the query is done. Neither leaf may be empty.
template <class Test>
void for_each_packet(const PairQuery& query, TriangleIds a, TriangleIds b, int lanes,
                     const Test& test) {
    const auto scaled = [unit = query.unit()](const Corners& c) {
        return std::array{Vec3f(c[0] * unit), Vec3f(c[1] * unit), Vec3f(c[2] * unit)};
    };
    const auto corners_a = [&](std::uint32_t id) { return scaled(query.corners_a(id)); };
    const auto corners_b = [&](std::uint32_t id) { return scaled(query.corners_b(id)); };
    const int run = std::min(static_cast<int>(std::bit_ceil(std::max(a.size(), b.size()))), lanes);
    const bool a_runs = a.size() >= b.size();
    const int a_step = a_runs ? run : lanes / run, b_step = lanes / a_step;

    PackedPairs packed;
    packed.lanes = lanes;
    for (std::size_t i = 0; i < a.size(); i += a_step) {
        const std::uint32_t a_used = spread(a.subspan(i), a_runs ? 1 : run, a_step, corners_a,
                                            packed.packet.a, &TrianglePair::a, packed);
        for (std::size_t j = 0; j < b.size() && !query.done(); j += b_step) {
            packed.used = a_used & spread(b.subspan(j), a_runs ? run : 1, b_step, corners_b,
                                          packed.packet.b, &TrianglePair::b, packed);
            test(packed);
        }
    }
}

}  // namespace pluck::accel
