#include <doctest/doctest.h>

#include "accel/proximity/fixtures.hpp"
#include "core/geometry/predicates.hpp"
#include "proximity/common/packing.hpp"
#include "proximity/triangles/contact.hpp"
#include "proximity/triangles/nearest.hpp"
#include "support/isas.hpp"

namespace pluck::test {
namespace {

// On so small a lattice most pairs are coplanar, degenerate or just touching.
WorldTriangle lattice_triangle(Random& random, std::array<int, 3> sides) {
    WorldTriangle triangle;
    for (Vec3d& corner : triangle) {
        for (int axis = 0; axis < 3; ++axis) corner[axis] = random.below(sides[axis]);
        corner.z += corner.x - 2 * corner.y;  // so that flat lattices are not along the axes
    }
    return triangle;
}

void check_triangle_pair(const WorldTriangle& a, const WorldTriangle& b) {
    const double expected = widest_gap(a, b);
    REQUIRE(accel::triangles_touch(a, b) == (expected == 0));
    const Vec3d common = accel::common_point(a, b);
    const auto [on_a, on_b] =
        expected == 0 ? accel::PointPair{common, common} : accel::nearest_points(a, b);
    REQUIRE(std::abs(length(on_b - on_a) - expected) < 1e-13);
    REQUIRE(point_distance(a, on_a) + point_distance(b, on_b) < 1e-12);
}

}  // namespace

TEST_CASE("orientations are exact where doubles round to the wrong sign") {
    Random random(1);
    int naive_mistakes = 0;
    for (int trial = 0; trial < 2000; ++trial) {
        // Points of the plane x = y, of such unlike sizes that even their differences are rounded.
        const auto on_plane = [&](double size) {
            const Vec3d point = random.in_cube(size);
            return Vec3d{point.x, point.x, point.z};
        };
        const Vec3d a = on_plane(1e-3), b = on_plane(1) + Vec3d{9, 9, 0};
        const Vec3d c = on_plane(1) + Vec3d{0, 0, 9};
        Vec3d d = on_plane(1e-2);
        const int side = trial % 3 - 1;
        if (side != 0) d.x = std::nextafter(d.x, side * 1e9);

        REQUIRE(accel::orientation(a, b, c, d) == side);
        REQUIRE(accel::orientation(b, c, d, a) == -side);
        REQUIRE(accel::orientation_along(2, b, a, d) == side);
        naive_mistakes += side != 0 && dot(cross(c - b, d - b), a - b) * side >= 0;
    }
    CHECK(naive_mistakes > 500);
}

TEST_CASE("contact and nearest points are right for coplanar and degenerate triangles") {
    Random random(2);
    for (const std::array<int, 3> sides :
         {std::array{3, 3, 3}, {2, 2, 2}, {5, 5, 1}, {1, 4, 4}, {8, 1, 1}, {4, 2, 1}}) {
        for (int trial = 0; trial < 4000; ++trial) {
            check_triangle_pair(lattice_triangle(random, sides), lattice_triangle(random, sides));
        }
    }
}

TEST_CASE("contact and nearest points are right for triangles in general position") {
    Random random(3);
    for (int trial = 0; trial < 10000; ++trial) {
        check_triangle_pair({random.in_cube(), random.in_cube(), random.in_cube()},
                            {random.in_cube(), random.in_cube(), random.in_cube()});
    }
}

TEST_CASE("nearly parallel edges that all but cross keep their distance") {
    Random random(4);
    for (double angle = 1e-3; angle > 1e-13; angle /= 3) {
        const Transform turn = random.rotation();
        const auto at = [&](double x, double y, double z) { return turn.point({x, y, z}); };
        const auto [a, b] =
            accel::nearest_points({at(-1, 0, 0), at(1, 0, 0), at(0, 0, -1)},
                                  {at(-1, -angle, 1e-11), at(0.5, angle / 2, 1e-11), at(0, 0, 1)});
        CHECK(std::abs(length(b - a) - 1e-11) < 1e-14);
    }
}

TEST_CASE("SIMD filters never lose a pair, and rule out nearly all that they should") {
    constexpr float margin = 0x1p-19f;
    for_each_isa([] {
        Random random(5);
        int apart = 0, kept = 0, loose = 0;
        for (int trial = 0; trial < 300; ++trial) {
            const int lanes = 4 << trial % 3;
            const Mesh a = loose_mesh(mapped(rubble_faces(lanes, random), 0.5));
            accel::TrianglePacket packet;
            std::array<double, accel::max_packet_lanes> expected{};
            for (int lane = 0; lane < lanes; ++lane) {
                const auto corners = a.corners(lane);
                WorldTriangle near;
                for (int i = 0; i < 3; ++i) {
                    const Vec3f corner = corners[i] + Vec3f(random.in_cube(0.02));
                    near[i] = Vec3d(corner);
                    for (int axis = 0; axis < 3; ++axis) {
                        packet.a[i][axis][lane] = corners[i][axis];
                        packet.b[i][axis][lane] = corner[axis];
                    }
                }
                expected[lane] = widest_gap(accel::widened(corners), near);
            }
            const accel::PacketGaps gaps = accel::packet_gaps(packet, lanes);
            const auto bits = accel::packet_may_touch(packet, lanes, margin, (1u << lanes) - 1);
            for (int lane = 0; lane < lanes; ++lane) {
                const bool may_touch = bits >> lane & 1;
                REQUIRE(gaps[lane] <= expected[lane] + margin / 4);
                REQUIRE((may_touch || expected[lane] > 0));
                apart += expected[lane] > 0;
                kept += expected[lane] > 0 && may_touch;
                loose += expected[lane] > 0 && gaps[lane] < expected[lane] - 1e-4;
            }
        }
        CHECK(kept < apart / 50);
        CHECK(loose < apart / 50);
    });
}

TEST_CASE("leaves are packed in as many calls as Ytterlid's Table 1, and fewer on wider lanes") {
    const Mesh mesh = loose_mesh(cube_faces(0, 1));
    const accel::PairQuery query(mesh, {}, mesh, {});
    const std::array<std::uint32_t, 9> ids{0, 1, 2, 3, 4, 5, 6, 7, 8};
    const auto calls = [&](std::size_t a, std::size_t b, int lanes) {
        int count = 0;
        std::vector<int> seen(a * b);
        accel::for_each_packet(query, {ids.data(), a}, {ids.data(), b}, lanes, [&](const auto& p) {
            ++count;
            for (int i = 0; i < lanes; ++i)
                seen.at(p.pairs[i].a * b + p.pairs[i].b) += p.used >> i & 1;
        });
        CHECK(seen == std::vector<int>(a * b, 1));
        return count;
    };
    constexpr int table[4][4] = {{1, 1, 1, 1}, {1, 1, 2, 2}, {1, 2, 3, 3}, {1, 2, 3, 4}};
    for (std::size_t a = 1; a <= 4; ++a) {
        for (std::size_t b = 1; b <= 4; ++b) {
            CHECK(calls(a, b, 4) == table[a - 1][b - 1]);
            CHECK(calls(a, b, 8) == (table[a - 1][b - 1] + 1) / 2);
            CHECK(calls(a, b, 16) == 1);
        }
    }
    CHECK(calls(9, 5, 4) == 15);
    CHECK(calls(3, 8, 16) == 2);
}

}  // namespace pluck::test
