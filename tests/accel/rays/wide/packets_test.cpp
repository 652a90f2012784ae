// Packets rule triangles out by a test of their own. These rays run along the edges that it must
// not lose, closely enough to stay in packets.
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "accel/rays/variants.hpp"
#include "support/random.hpp"

namespace pluck::test {
namespace {

constexpr std::uint32_t sheet_cells = 12;

// A rough square from zero to `size`, with a flat rim so that copies of it join.
Mesh rough_sheet(double size) {
    Random random(31);
    std::vector<Vec3f> vertices;
    std::vector<Triangle> triangles;
    for (std::uint32_t y = 0; y <= sheet_cells; ++y) {
        for (std::uint32_t x = 0; x <= sheet_cells; ++x) {
            const bool on_rim = x % sheet_cells == 0 || y % sheet_cells == 0;
            const Vec3d shift = on_rim ? Vec3d{} : random.in_cube(0.1);
            const auto here = static_cast<std::uint32_t>(vertices.size());
            vertices.emplace_back((Vec3d{1.0 * x, 1.0 * y, 0} + shift) * (size / sheet_cells));
            if (x == sheet_cells || y == sheet_cells) continue;
            const std::uint32_t above = here + sheet_cells + 1;
            triangles.push_back({here, here + 1, above + 1});
            triangles.push_back({here, above + 1, above});
        }
    }
    return {vertices, triangles};
}

enum class Bundle { from_a_point, to_a_point, to_an_area, parallel };

// Adds 64 rays that cross the segment from a to b, and the sheet with it, halfway along.
void add_bundle(std::vector<Ray>& rays, Random& random, Bundle bundle, Vec3d a, Vec3d b,
                Vec3d away) {
    for (int i = 0; i < 64; ++i) {
        const Vec3d target = i % 8 == 0 ? a : a + (b - a) * random.uniform();
        Vec3d apex = (bundle == Bundle::parallel ? target : a) + away;
        if (bundle == Bundle::to_an_area) apex += random.in_cube(0.01 * length(away));
        const bool inward = bundle == Bundle::to_a_point || bundle == Bundle::to_an_area;
        const Vec3f start(inward ? target + (target - apex) : apex);
        rays.push_back({start, 0, Vec3f(normalize(target - Vec3d(start))),
                        static_cast<float>(2 * length(target - Vec3d(start)))});
    }
}

// Bundles of each kind through a segment, from near and from far.
void add_bundles(std::vector<Ray>& rays, Random& random, Vec3d a, Vec3d b, Vec3d normal) {
    for (const Bundle bundle :
         {Bundle::from_a_point, Bundle::to_a_point, Bundle::to_an_area, Bundle::parallel}) {
        for (const double distance : {5.0, 3000.0}) {
            const Vec3d away = (normal + random.in_cube(0.4)) * distance * length(b - a);
            add_bundle(rays, random, bundle, a, b, away);
        }
    }
}

// No ray gets through, and with holes in the triangles the hint changes no answer.
void check_packets(const RayTree& tree, const std::vector<Ray>& rays) {
    CHECK(std::ranges::count(trace_every_way(tree, rays), Hit{}) == 0);

    TraceOptions options{.filter = [](const Hit& hit) { return hit.u + hit.v < 0.5f; }};
    std::vector<Hit> in_streams(rays.size()), in_packets(rays.size());
    std::vector<std::uint8_t> flags(rays.size());
    tree.intersect(rays, in_streams, options);
    CHECK(std::ranges::count(in_streams, Hit{}) > 0);
    options.coherent = true;
    tree.intersect(rays, in_packets, options);
    CHECK(in_packets == in_streams);
    tree.occluded(rays, flags, options);
    CHECK(
        std::ranges::equal(flags, in_streams, {}, {}, [](const Hit& hit) { return hit ? 1 : 0; }));
}

template <class Build>
void check_wide_trees(const Build& build, const std::vector<Ray>& rays) {
    for (const Traversal traversal : {Traversal::wide, Traversal::compact}) {
        const RayTree tree = build(RayTreeOptions{.traversal = traversal});
        for_each_isa([&] { check_packets(tree, rays); });
    }
}

}  // namespace

TEST_CASE("packets lose no ray at an edge or a vertex, at any scale") {
    for (const double size : {1.0, 1e-9, 1e12}) {
        CAPTURE(size);
        const Mesh sheet = rough_sheet(size);
        Random random(32);
        std::vector<Ray> rays;
        for (const std::uint32_t triangle : {79, 104, 157, 180}) {
            const auto [a, b, c] = sheet.corners(triangle);
            add_bundles(rays, random, Vec3d(a), Vec3d(b), {0, 0, 1});
        }
        check_wide_trees([&](const RayTreeOptions& options) { return RayTree(sheet, options); },
                         rays);
    }
}

TEST_CASE("packets lose no ray at a seam between instances") {
    const Mesh sheet = rough_sheet(0.75);
    Random random(33);
    for (const double shift : {0.0, 40.0}) {
        const Transform place = Transform{.translation = {shift, 0, 0}} * random.rotation();
        const Transform half_turn{{-1, 0, 0}, {0, -1, 0}, {0, 0, 1}, {0, 0.75, 0}};
        // The third ties with the first everywhere.
        const std::vector<MeshInstance> copies{{0, place}, {0, place * half_turn}, {0, place}};
        const Vec3d origin = RayTree({&sheet, 1}, copies).origin();
        std::vector<Ray> rays;
        for (const double y : {0.125, 0.3, 0.5}) {
            add_bundles(rays, random, place.point({0, y, 0}) - origin,
                        place.point({0, y + 0.06, 0}) - origin, place.z);
        }
        check_wide_trees(
            [&](const RayTreeOptions& options) { return RayTree({&sheet, 1}, copies, options); },
            rays);
    }
}

TEST_CASE("a ray too far away for an instance's frame goes on to the next instance") {
    const Mesh square({{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}}, {{0, 1, 2}, {0, 2, 3}});
    const std::vector<MeshInstance> copies{{0, {.translation = {0, 0, -2}}},
                                           {0, {.z = {0, 0, 1e-20}}}};
    const RayTree tree({&square, 1}, copies);
    const std::vector rays(200, Ray{.origin = {0.25f, 0.5f, 1}, .direction = {0, 0, -1}});
    for_each_isa([&] {
        CHECK(trace_every_way(tree, rays) == std::vector(200, Hit{3, 0.25f, 0.25f, 1, 0}));
    });
}

}  // namespace pluck::test
