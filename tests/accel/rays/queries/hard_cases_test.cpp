// Inputs that break other ray tracers.
#include <doctest/doctest.h>

#include <numbers>

#include "accel/rays/ray_oracle.hpp"
#include "accel/rays/variants.hpp"
#include "core/build/binary_bvh.hpp"

namespace pluck::test {
namespace {

Mesh unit_triangle() {
    return soup_of({{0, 0, 1}, {1, 0, 1}, {0, 1, 1}});
}

Ray ray_along(Vec3f origin, Vec3f direction) {
    return {.origin = origin, .direction = direction};
}

// Closed, with slivers at the poles, and lumpy so that few edges line up with an axis.
Mesh lumpy_ball(std::uint32_t rings, double scale, Vec3d center) {
    Random random(rings);
    const std::uint32_t around = 2 * rings;
    std::vector<Vec3f> vertices{Vec3f(center + Vec3d{0, 0, scale}),
                                Vec3f(center - Vec3d{0, 0, scale})};
    for (std::uint32_t ring = 1; ring < rings; ++ring) {
        for (std::uint32_t step = 0; step < around; ++step) {
            const double down = std::numbers::pi * ring / rings,
                         turn = std::numbers::pi * step / rings;
            const Vec3d unit{std::sin(down) * std::cos(turn), std::sin(down) * std::sin(turn),
                             std::cos(down)};
            vertices.push_back(Vec3f(center + unit * scale * random.uniform(0.98, 1.02)));
        }
    }
    const auto at = [&](std::uint32_t ring, std::uint32_t step) {
        return ring == 0 ? 0 : ring == rings ? 1 : 2 + (ring - 1) * around + step % around;
    };
    std::vector<Triangle> triangles;
    for (std::uint32_t ring = 0; ring < rings; ++ring) {
        for (std::uint32_t step = 0; step < around; ++step) {
            triangles.push_back({at(ring, step), at(ring + 1, step), at(ring + 1, step + 1)});
            triangles.push_back({at(ring, step), at(ring + 1, step + 1), at(ring, step + 1)});
        }
    }
    return {vertices, triangles};
}

std::uint64_t total_box_tests(const RayTree& tree, const std::vector<Ray>& rays) {
    std::vector<RayCost> costs(rays.size());
    tree.measure(rays, costs);
    std::uint64_t total = 0;
    for (const RayCost& cost : costs) total += cost.box_tests;
    return total;
}

}  // namespace

TEST_CASE("signed zeros, denormals, and rays in a face of the box all hit") {
    const Vec3f inside{0.25f, 0.25f, 0};
    for (const Ray& ray : {ray_along(inside, {0, -0.0f, 1}), ray_along(inside, {-0.0f, 0, 1}),
                           ray_along(inside, {1e-40f, 0, 1}), ray_along({0, 0.5f, 0}, {0, 0, 1}),
                           ray_along({0, 0, 2}, {-0.0f, -0.0f, -1}),
                           ray_along({1, 0, 0}, {0, 0, 1}), Ray{inside, 1, {0, 0, 1}, 1}}) {
        for_each_tree(unit_triangle(), [&](const RayTree& tree) {
            const Hit hit = trace_every_way(tree, std::vector(64, ray))[0];
            CHECK(hit == Hit{1, ray.origin.x, ray.origin.y, 0});
        });
    }
}

TEST_CASE("t is in units of the direction, however long or short") {
    for_each_tree(unit_triangle(), [](const RayTree& tree) {
        for (const float speed : {0x1p-100f, 0.5f, 0x1p100f}) {
            const Ray ray = ray_along({0.25f, 0.25f, 0}, {0, 0, speed});
            CHECK(trace_every_way(tree, std::vector(64, ray))[0].t == 1 / speed);
        }
    });
}

TEST_CASE("a range that just leaves out zero does so for a direction of any length") {
    constexpr float least = std::numeric_limits<float>::denorm_min();
    const Vec3f on_it{0.25f, 0.25f, 1};
    std::vector<Ray> rays;
    for (const float length : {0x1p-100f, 0.25f, 1.0f, 0x1p100f}) {
        rays.push_back({on_it, least, {0, 0, length}, 1});
        rays.push_back({on_it, -1, {0, 0, length}, -least});
    }
    for_each_tree(unit_triangle(), [&](const RayTree& tree) {
        CHECK(trace_every_way(tree, rays) == std::vector<Hit>(rays.size()));
    });
}

TEST_CASE("axis-parallel rays cost about as much as slightly tilted ones") {
    Random random(21);
    std::vector<Ray> straight, tilted;
    for (int i = 0; i < 300; ++i) {
        Ray ray{.origin = Vec3f(random.in_cube(0.6))};
        ray.origin[i % 3] = i % 2 ? -2 : 2;
        ray.direction[i % 3] = i % 2 ? 1 : -1;
        straight.push_back(ray);
        ray.direction += Vec3f(random.in_cube(1e-3));
        tilted.push_back(ray);
    }
    for_each_tree(lumpy_ball(50, 1, {}), [&](const RayTree& tree) {
        const double ratio =
            static_cast<double>(total_box_tests(tree, straight)) / total_box_tests(tree, tilted);
        CHECK(ratio == doctest::Approx(1).epsilon(0.15));
    });
}

TEST_CASE("a ray that ends at a negative zero visits no more boxes than at a positive one") {
    const RayTree tree(lumpy_ball(9, 1, {}));
    const auto box_tests = [&](float t_max) {
        return total_box_tests(tree, {Ray{{2, 2, 2}, 0, {1, 1, 1}, t_max}});
    };
    CHECK(box_tests(-0.0f) == box_tests(0.0f));
}

TEST_CASE("no ray escapes a closed mesh through a vertex or an edge, at any scale or place") {
    const std::array<std::pair<double, Vec3d>, 4> places{
        {{1, {}}, {1e-6, {}}, {1e6, {}}, {1, {5000, -3000, 700}}}};
    for (const auto& [scale, center] : places) {
        CAPTURE(scale);
        const Mesh mesh = lumpy_ball(9, scale, center);
        std::vector<Ray> rays;
        for (const Vec3d offset : {Vec3d{}, Vec3d{0.3, -0.2, 0.4}}) {
            const Vec3f eye(center + offset * scale);
            for (std::size_t i = 0; i < mesh.triangles().size(); ++i) {
                const auto [a, b, c] = mesh.corners(i);
                rays.push_back(ray_along(eye, a - eye));
                rays.push_back(ray_along(eye, (a + b) * 0.5f - eye));
                if (i % 2 == 0) rays.push_back(ray_along(eye, (b + c) * 0.5f - eye));
            }
        }
        // Around one vertex at a time, closely enough to go as packets.
        Random random(22);
        for (std::size_t i = 0; i < 64 * 8; ++i) {
            const Vec3d target = Vec3d(mesh.vertices()[i / 64 * 17]) + random.in_cube(1e-7 * scale);
            rays.insert(rays.begin(), ray_along(Vec3f(center), Vec3f((target - center) / scale)));
        }
        for_each_tree(mesh, [&](const RayTree& tree) {
            CHECK(std::ranges::count(trace_every_way(tree, rays), Hit{}) == 0);
        });
    }
}

TEST_CASE("a ray that grazes the plane of a sliver, well clear of it, misses") {
    Random random(23);
    for (int turn = 0; turn < 4; ++turn) {
        const Transform frame = turn == 0 ? Transform{} : random.rotation();
        const Mesh sliver =
            soup_of({frame.point({-1, -1, 0}), frame.point({1, 1, 0}), frame.point({0, 1e-6, 0})});
        std::vector<Ray> rays;
        for (int i = 0; i < 500; ++i) {
            // Through the sliver's box, at least 0.05 to its side.
            const Vec3d from{-2, random.uniform(-1.9, -1), random.uniform(-1e-7, 1e-7)};
            const Vec3d along{1, random.uniform(1, 1.2), random.uniform(-1e-7, 1e-7)};
            rays.push_back(ray_along(Vec3f(frame.point(from)), Vec3f(frame.vector(along))));
        }
        for_each_tree(sliver, [&](const RayTree& tree) {
            CHECK(std::ranges::count(trace_every_way(tree, rays), Hit{}) == 500);
        });
    }
}

TEST_CASE("copies of one triangle, and triangles with one centre, give shallow trees") {
    const Mesh copies({{0, 0, 1}, {1, 0, 1}, {0, 1, 1}}, std::vector<Triangle>(100'000, {0, 1, 2}));
    const Ray ray = ray_along({0.25f, 0.25f, 0}, {0, 0, 1});
    for (const Builder builder : all_builders) {
        for (const Traversal traversal : all_traversals) {
            const RayTree tree(copies, {.builder = builder, .traversal = traversal});
            CHECK(tree.stats().depth <= 20);
            CHECK(tree.intersect(ray) == Hit{1, 0.25f, 0.25f, 0});
        }
    }
    Random random(24);
    std::vector<Vec3d> corners;
    for (int i = 0; i < 1000; ++i) {
        const Vec3d a = random.in_cube();
        corners.insert(corners.end(), {a, -a, a * Vec3d{0.5, -0.5, 0.1}});
    }
    const RayVerdict verdict(soup_of(corners), ray, 3e-6);
    for_each_tree(soup_of(corners), [&](const RayTree& tree) {
        CHECK(tree.stats().depth <= 30);
        CHECK(verdict.accepts(trace_every_way(tree, {ray})[0]));
    });
}

TEST_CASE("exponentially spaced triangles stay within the depth limit") {
    std::vector<Vec3d> corners;
    std::vector<Ray> rays;
    for (int k = 0; k < 200; ++k) {
        const double x = std::pow(1.2, k);
        corners.insert(corners.end(), {{x, 0, 0}, {x, 1, 0}, {x, 0, 1}});
        rays.push_back(ray_along({static_cast<float>(x * 0.9), 0.25f, 0.25f}, {1, 0, 0}));
        rays.push_back(ray_along({static_cast<float>(x * 1.1), 0.25f, 0.25f}, {-1, 0, 0}));
    }
    for_each_tree(soup_of(corners), [&](const RayTree& tree) {
        CHECK(tree.stats().depth <= accel::max_tree_depth);
        const std::vector<Hit> hits = trace_every_way(tree, rays);
        int wrong = 0;
        for (std::uint32_t i = 0; i < hits.size(); ++i) wrong += hits[i].triangle != i / 2;
        CHECK(wrong == 0);
    });
}

TEST_CASE("a bad ray misses and leaves the rest of its batch alone") {
    const Ray good = ray_along({0.25f, 0.25f, 0}, {0, 0, 1});
    std::vector<Ray> bad{ray_along(good.origin, {}), Ray{good.origin, 2, good.direction, 1},
                         Ray{good.origin, NAN, good.direction, 2},
                         Ray{good.origin, 0, good.direction, NAN},
                         Ray{good.origin, -INFINITY, good.direction, 2}};
    for (const float poison : {NAN, INFINITY, -INFINITY}) {
        for (int axis = 0; axis < 3; ++axis) {
            bad.emplace_back(good).origin[axis] = poison;
            bad.emplace_back(good).direction[axis] = poison;
        }
    }
    std::vector<Ray> rays(64 * bad.size(), good);
    std::vector<Hit> expected(rays.size(), Hit{1, 0.25f, 0.25f, 0});
    for (std::size_t i = 0; i < bad.size(); ++i) {
        rays[65 * i] = bad[i];
        expected[65 * i] = {};
    }
    for_each_tree(unit_triangle(), [&](const RayTree& tree) {
        CHECK(trace_every_way(tree, rays) == expected);
        // Alone too, as a run of failed packets is not tried one by one.
        for (std::size_t i = 0; i < bad.size(); ++i) {
            const std::vector<Ray> packet(rays.begin() + 64 * i, rays.begin() + 64 * (i + 1));
            CHECK(std::ranges::count(trace_every_way(tree, packet), Hit{}) == 1);
        }
    });
}

}  // namespace pluck::test
