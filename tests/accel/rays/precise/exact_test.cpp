// Rays in doubles against integer arithmetic.
#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>
#include <vector>

#include <pluck/accel/world_rays.hpp>

#include "accel/proximity/fixtures.hpp"
#include "accel/rays/variants.hpp"

namespace pluck::test {
namespace {

// Multiples of 2^-30 are too fine for floats, and products of three fit 128 bits.
using Whole3 = Vec3<__int128_t>;

Vec3d on_lattice(Vec3d v) {
    return Vec3d{std::round(v.x * 0x1p29), std::round(v.y * 0x1p29), std::round(v.z * 0x1p29)} *
           0x1p-29;
}

struct ExactHit {
    double t;
    std::uint32_t triangle;
};

std::vector<ExactHit> exact_hits(const std::vector<WorldTriangle>& faces, const WorldRay& ray) {
    const Whole3 direction(ray.direction * 0x1p30);
    std::vector<ExactHit> hits;
    for (std::uint32_t id = 0; id < faces.size(); ++id) {
        const auto corner = [&](int i) { return Whole3((faces[id][i] - ray.origin) * 0x1p30); };
        const Whole3 a = corner(0), b = corner(1), c = corner(2);
        const Whole3 sides{dot(direction, cross(b, c)), dot(direction, cross(c, a)),
                           dot(direction, cross(a, b))};
        if ((max_component(sides) > 0) == (max_component(-sides) > 0)) continue;
        const auto t = static_cast<double>(static_cast<long double>(dot(a, cross(b, c))) /
                                           static_cast<long double>(sides.x + sides.y + sides.z));
        if (t >= 0) hits.push_back({t, id});
    }
    std::ranges::sort(hits, {}, [](const ExactHit& hit) { return std::pair(hit.t, hit.triangle); });
    return hits;
}

WorldHit first_hit(const RayTree& tree, const WorldRay& ray) {
    WorldHit hit;
    cast_rays(tree, {&ray, 1}, {&hit, 1});
    return hit;
}

std::vector<double> crossing_distances(const RayTree& tree, const WorldRay& ray) {
    std::vector<double> distances;
    for (const WorldHit& hit : find_crossings(tree, {&ray, 1}).hits) distances.push_back(hit.t);
    return distances;
}

}  // namespace

TEST_CASE("rays in doubles at corners, edges and a hair beside them give exact arithmetic's hits") {
    Random random(160);
    std::vector<WorldTriangle> faces = torus_faces(8, 0.4);
    const Transform turn = random.rotation();
    for (WorldTriangle& face : faces) {
        for (Vec3d& corner : face) corner = on_lattice(turn.point(corner));
    }
    const Mesh mesh = loose_mesh(faces);
    REQUIRE(mesh.has_doubles());
    std::vector<WorldRay> rays;
    std::vector<std::vector<ExactHit>> expected;
    for (int i = 0; i < 600; ++i) {
        const auto& [a, b, c] = faces[random.below(faces.size())];
        const Vec3d origin = on_lattice(random.direction() * (i % 5 == 0 ? 40.0 : 2.0));
        const Vec3d hair = i % 4 < 2 ? Vec3d{} : on_lattice(random.in_cube(0x1p-28));
        rays.push_back({origin, (i % 2 ? a : (a + b) / 2.0) + hair - origin});
        expected.push_back(exact_hits(faces, rays.back()));
    }
    for_each_tree(mesh, [&](const RayTree& tree) {
        std::vector<WorldHit> hits(rays.size());
        cast_rays(tree, rays, hits);
        const Crossings crossings = find_crossings(tree, rays);
        int wrong_first = 0, wrong_all = 0, grazes = 0;
        for (std::size_t i = 0; i < rays.size(); ++i) {
            const std::vector<ExactHit>& exact = expected[i];
            wrong_first += exact.empty() ? hits[i] != WorldHit{}
                                         : hits[i].triangle != exact[0].triangle ||
                                               std::abs(hits[i].t - exact[0].t) > 1e-12;
            // Each place that is hit is one crossing, but for a graze, which leaves an odd number.
            std::vector<double> places;
            for (const ExactHit& hit : exact) {
                if (places.empty() || places.back() != hit.t) places.push_back(hit.t);
            }
            if (places.size() % 2 == 1) grazes += static_cast<int>(std::erase(places, 1.0));
            wrong_all += !std::ranges::equal(
                crossings.of(i), places,
                [](const WorldHit& hit, double t) { return std::abs(hit.t - t) < 1e-12; });
        }
        CHECK(wrong_first == 0);
        CHECK(wrong_all == 0);
        CHECK(grazes > 10);
    });
}

TEST_CASE("lattice rays cross a solid of cubes an odd number of times only if they end inside") {
    Random random(161);
    std::array<bool, 64> filled{};
    std::vector<WorldTriangle> faces;
    const auto cell_at = [](int i) { return Vec3d(Vec3<int>{i % 4, i / 4 % 4, i / 16}); };
    for (int i = 0; i < 64; ++i) {
        filled[i] = random.below(2) == 0;
        if (filled[i]) faces = joined(faces, mapped(cube_faces(0, 1), 1, cell_at(i)));
    }
    const RayTree tree(loose_mesh(turned_over(faces, 0.5)));
    const auto half_steps = [&] { return random.below(9) * 0.5; };
    for (int i = 0; i < 1500; ++i) {
        Vec3d start{half_steps(), half_steps(), half_steps()},
            end{half_steps(), half_steps(), half_steps()};
        start[i % 3] = -1;
        end[i % 3] = 5;
        if (i % 2) end[(i + 1) % 3] = start[(i + 1) % 3];  // many of these run along faces
        REQUIRE(crossing_distances(tree, {start, end - start}).size() % 2 == 0);
        const Vec3d middle = cell_at(i % 64) + Vec3d{0.5, 0.5, 0.5};
        REQUIRE(crossing_distances(tree, {start, middle - start, 0, 1}).size() % 2 ==
                filled[i % 64]);
    }
}

TEST_CASE("crossings take in the border of a sheet, and both faces of a two-sided one") {
    const std::vector<WorldTriangle> sheet{{{{0, 0, 1}, {2, 0, 1}, {2, 2, 1}}},
                                           {{{0, 0, 1}, {2, 2, 1}, {0, 2, 1}}}};
    const RayTree single(loose_mesh(sheet)), doubled(loose_mesh(joined(sheet, turned_over(sheet))));
    for (const double x : {0, 1, 2}) {
        for (const double y : {0, 1, 2}) {
            CHECK(crossing_distances(single, {{x, y, 0}, {0, 0, 2}}) == std::vector{0.5});
        }
    }
    CHECK(crossing_distances(doubled, {{1, 1, 0}, {0, 0, 1}}) == std::vector{1.0, 1.0});
    CHECK(crossing_distances(single, {{-1, 1, 1}, {1, 0, 0}}).empty());
}

TEST_CASE("a repeated triangle is one crossing, and a wall between two solids is two") {
    const std::vector<WorldTriangle> cube = cube_faces(0, 4);
    const RayTree some(loose_mesh(joined(cube, {cube.begin(), cube.begin() + 5}))),
        all(loose_mesh(joined(cube, cube))),
        stacked(loose_mesh(joined(cube, mapped(cube, 1, {0, 0, 4}))));
    for (const double x : {1, 2, 3}) {
        for (const RayTree* tree : {&some, &all}) {
            CHECK(crossing_distances(*tree, {{x, 1, -1}, {0, 0, 1}}) == std::vector{1.0, 5.0});
            CHECK(crossing_distances(*tree, {{-1, x, 1}, {1, 0, 0}}) == std::vector{1.0, 5.0});
        }
        CHECK(crossing_distances(stacked, {{x, 1, -1}, {0, 0, 1}}) ==
              std::vector{1.0, 5.0, 5.0, 9.0});
    }
}

TEST_CASE("rays in doubles tell apart what floats cannot: near ties, starts and limits") {
    const double upper = 0.3 + 1e-11;
    const Mesh mesh = loose_mesh({{{{-900, -900, 0.3}, {900, -900, 0.3}, {0, 900, 0.3}}},
                                  {{{-1, -1, upper}, {1, -1, upper}, {0, 1, upper}}}});
    for_each_tree(mesh, [&](const RayTree& tree) {
        const Vec3d up{0, 0, 1};
        const WorldHit from_above = first_hit(tree, {{0.1, 0.1, 5000}, -up});
        CHECK((from_above.triangle == 1 && from_above.t == 5000 - upper));
        CHECK(hit_point(mesh, from_above).z == upper);
        CHECK(first_hit(tree, {{0.1, 0.1, -5000}, up}).triangle == 0);
        CHECK_FALSE(first_hit(tree, {{0.1, 0.1, std::nextafter(upper, 1)}, up}));
        CHECK(first_hit(tree, {{0.1, 0.1, upper}, up}).t == 0);
        CHECK(first_hit(tree, {{0.1, 0.1, std::nextafter(0.3, 1)}, up}).triangle == 1);
        CHECK(first_hit(tree, {{}, up, 0, 0.3}).triangle == 0);
        CHECK_FALSE(first_hit(tree, {{}, up, 0, std::nextafter(0.3, 0)}));
        CHECK(first_hit(tree, {{}, up, std::nextafter(0.3, 1)}).triangle == 1);
        CHECK(first_hit(tree, {up, up, -9}).t == 0.3 - 1);
        CHECK(first_hit(tree, {{5, 5, 1e200}, -up}).t == 1e200);
    });
}

}  // namespace pluck::test
