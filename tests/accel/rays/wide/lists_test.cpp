// A large batch goes down the tree in lists, pairs and a stream, in shares that depend on its rays.
// The answers must be those of one ray a call.
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "accel/rays/ray_oracle.hpp"
#include "accel/rays/variants.hpp"

namespace pluck::test {
namespace {

template <class Check>
void for_each_wide_tree(const Mesh& mesh, const Check& check) {
    for (const Traversal traversal : {Traversal::wide, Traversal::compact}) {
        const RayTree tree(mesh, {.traversal = traversal});
        for_each_isa([&] { check(tree); });
    }
}

// Rays from a small region, in a cone of this spread, with all kinds of ranges. One in 37 is of a
// length that lists leave to the stream, and one in 101 is bad.
std::vector<Ray> fan_of_rays(Random& random, int count, double spread) {
    const Vec3d towards = random.direction(), from = towards * -0.6;
    std::vector<Ray> rays;
    for (int i = 0; i < count; ++i) {
        const double speed = i % 37 == 0 ? 0x1p40 : 1;
        Ray ray{.origin = Vec3f(from + random.in_cube(0.05)),
                .direction = Vec3f(normalize(towards + random.direction() * spread) * speed)};
        if (i % 11 == 0) ray.direction[i % 3] = i % 2 ? 0.0f : -0.0f;
        if (i % 3 == 0) ray.t_min = static_cast<float>(random.uniform(-0.1, 0.3) / speed);
        if (i % 4 == 0) ray.t_max = static_cast<float>(random.uniform(-0.1, 1) / speed);
        if (i % 101 == 0) ray.origin.y = NAN;
        rays.push_back(ray);
    }
    return rays;
}

// Each triangle twice, so that every hit is a tie.
Mesh doubled(const Mesh& mesh) {
    std::vector<Triangle> triangles(mesh.triangles().begin(), mesh.triangles().end());
    triangles.insert(triangles.end(), mesh.triangles().rbegin(), mesh.triangles().rend());
    return {std::vector<Vec3f>(mesh.vertices().begin(), mesh.vertices().end()), triangles};
}

TEST_CASE("a large batch gets the hits of single rays and of brute force, however they spread") {
    Random random(41);
    const Mesh mesh = doubled(mixed_triangles(random, 2500));
    for (const double spread : {0.05, 0.5, 100.0}) {
        // The first is two chunks, and none is whole vectors.
        const std::vector<Ray> rays = fan_of_rays(random, spread < 0.1 ? 5203 : 2051, spread);
        std::vector<Hit> hits;
        for_each_wide_tree(mesh, [&](const RayTree& tree) { hits = trace_every_way(tree, rays); });
        int wrong = 0;
        for (std::size_t i = 1; i < rays.size(); i += 2 * 101) {
            Ray ray = rays[i];
            ray.t_min = std::max(ray.t_min, 0.0f);
            wrong += !RayVerdict(mesh, ray, 3e-6).accepts(hits[i]);
        }
        CHECK(wrong == 0);
        CHECK(std::ranges::count(hits, Hit{}) < std::ssize(hits) * 3 / 4);
    }
}

TEST_CASE("a filter gives the same hits in a large batch as in small ones") {
    Random random(42);
    const Mesh mesh = mixed_triangles(random, 2500);
    const std::vector<Ray> rays = fan_of_rays(random, 2048, 0.6);
    const TraceOptions holes{
        .filter = [](const Hit& hit) { return hit.u < 0.4f && hit.triangle % 3 != 0; }};
    for_each_wide_tree(mesh, [&](const RayTree& tree) {
        std::vector<Hit> at_once(rays.size()), in_parts(rays.size());
        std::vector<std::uint8_t> flags(rays.size());
        tree.intersect(rays, at_once, holes);
        tree.occluded(rays, flags, holes);
        for (std::size_t i = 0; i < rays.size(); i += 256) {
            tree.intersect(std::span(rays).subspan(i, 256), std::span(in_parts).subspan(i, 256),
                           holes);
        }
        CHECK(at_once == in_parts);
        CHECK(std::ranges::equal(flags, at_once, {}, {},
                                 [](const Hit& hit) { return static_cast<bool>(hit); }));
        CHECK(at_once != trace_every_way(tree, rays));
    });
}

TEST_CASE("rays that share next to nothing leave their lists for a stream") {
    Random random(43);
    std::vector<Vec3d> corners;
    for (int i = 0; i < 40'000; ++i) {
        const Vec3d a = random.in_cube();
        corners.insert(corners.end(), {a, a + random.in_cube(0.02), a + random.in_cube(0.02)});
    }
    std::vector<Ray> rays(1030);
    for (Ray& ray : rays) ray = {Vec3f(random.in_cube()), 0, Vec3f(random.direction())};
    for_each_wide_tree(soup_of(corners), [&](const RayTree& tree) {
        CHECK(std::ranges::count(trace_every_way(tree, rays), Hit{}) < 800);
    });
}

TEST_CASE("all the rays of a batch can go down a deep tree together") {
    std::vector<Vec3d> corners;
    for (int k = 0; k < 440; ++k) {
        const double x = std::pow(1.2, k - 220);
        corners.insert(corners.end(), {{x, -x, -x}, {x, 3 * x, -x}, {x, -x, 3 * x}});
    }
    Random random(44);
    std::vector<Ray> rays(1100);
    for (Ray& ray : rays) ray.direction = Vec3f(Vec3d{1, 0.3, 0.3} + random.in_cube(0.2));
    for_each_wide_tree(soup_of(corners), [&](const RayTree& tree) {
        const std::vector<Hit> hits = trace_every_way(tree, rays);
        CHECK(std::ranges::all_of(hits, [](const Hit& hit) { return hit.triangle == 0; }));
    });
}

TEST_CASE("a few rays of a large batch do not meet a thick pile of sheets one by one") {
    constexpr int sheets = 1 << 15;
    std::vector<Vec3d> corners;
    for (int k = 0; k < sheets; ++k) {
        const double z = k / double{sheets};
        corners.insert(corners.end(), {{-1, -1, z}, {3, -1, z}, {-1, 3, z}});
    }
    for_each_wide_tree(soup_of(corners), [&](const RayTree& tree) {
        for (const float way : {1.0f, -1.0f}) {
            std::vector<Ray> rays(1024, {{9, 9, -2 * way}, 0, {0, 0, way}});
            for (int i = 0; i < 15; ++i) rays[i].origin.x = rays[i].origin.y = 0;
            std::vector<Hit> hits(rays.size());
            int candidates = 0;
            tree.intersect(rays, hits, {.filter = [&](const Hit&) { return ++candidates > 0; }});
            CHECK(candidates < sheets);
            CHECK(hits == trace_every_way(tree, rays));
        }
    });
}

}  // namespace
}  // namespace pluck::test
