#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include <pluck/accel/runtime.hpp>
#include <pluck/accel/world_rays.hpp>
#include <pluck/error.hpp>

#include "accel/rays/ray_oracle.hpp"

namespace pluck::test {
namespace {

struct WorldAnswer {
    WorldHit hit;
    bool clear = true;  // no edge, tie or start of the ray is near enough for floats to blur it
};

// Meets each triangle's plane, and finds the weights from areas.
WorldAnswer world_brute_force(const Mesh& mesh, const WorldRay& ray) {
    constexpr double near = 1e-4;
    const Vec3d origin = ray.origin - mesh.origin(), unit = normalize(ray.direction);
    WorldAnswer answer;
    double nearest = std::numeric_limits<double>::infinity();
    for (std::uint32_t id = 0; id < mesh.triangles().size(); ++id) {
        const auto corners = mesh.corners(id);
        const Vec3d a(corners[0]), b(corners[1]), c(corners[2]), normal = cross(b - a, c - a);
        const double distance = dot(normal, a - origin) / dot(normal, unit);
        const Vec3d point = origin + unit * distance;
        const auto inside = [&](Vec3d p, Vec3d q) {
            return dot(cross(q - p, point - p), normal) / dot(normal, normal);
        };
        const auto clearance = [&](Vec3d p, Vec3d q) {
            return inside(p, q) * std::abs(dot(normal, unit)) / length(cross(q - p, unit));
        };
        const double least =
            std::min({clearance(a, b), clearance(b, c), clearance(c, a), distance});
        if (std::abs(least) < near) answer.clear = false;
        if (!(least >= 0)) continue;
        if (std::abs(distance - nearest) < near) answer.clear = false;
        if (distance >= nearest) continue;
        nearest = distance;
        answer.hit = {distance / length(ray.direction), inside(c, a), inside(a, b), id};
    }
    return answer;
}

std::vector<WorldHit> world_hits_of(const RayTree& tree, const std::vector<WorldRay>& rays) {
    std::vector<WorldHit> hits(rays.size());
    cast_rays(tree, rays, hits);
    return hits;
}

TEST_CASE("world rays agree with brute force in doubles, far from zero and from the mesh") {
    Random random(12);
    const Mesh soup = mixed_triangles(random, 150);
    for (const Vec3d origin : {Vec3d{}, Vec3d{4e6, -7e5, 300}}) {
        const Mesh mesh({soup.vertices().begin(), soup.vertices().end()},
                        {soup.triangles().begin(), soup.triangles().end()}, origin);
        // Several tasks' worth, with directions too long and too short for a float.
        std::vector<WorldRay> rays;
        for (int i = 0; i < 2500; ++i) {
            const Vec3d unit = random.direction();
            rays.push_back({origin + random.in_cube() - unit * (i % 2 ? 1e5 : 1),
                            unit * std::exp2(random.uniform(-200, 200))});
        }
        const RayTree tree(mesh);
        const std::vector<WorldHit> hits = world_hits_of(tree, rays);

        int compared_hits = 0, compared_misses = 0;
        for (std::size_t i = 0; i < rays.size(); ++i) {
            const auto [expected, clear] = world_brute_force(mesh, rays[i]);
            if (!clear) continue;
            if (!expected) {
                REQUIRE(hits[i] == WorldHit{});
                ++compared_misses;
                continue;
            }
            REQUIRE_EQ(hits[i].triangle, expected.triangle);
            REQUIRE_LE(std::abs(hits[i].t / expected.t - 1), 1e-10);
            // A start 1e5 away is known to 1e-11, and a needle is 1e-3 wide.
            REQUIRE_LE(std::abs(hits[i].u - expected.u) + std::abs(hits[i].v - expected.v),
                       i % 2 ? 1e-6 : 1e-10);
            ++compared_hits;
        }
        CHECK_GT(compared_hits, 100);
        CHECK_GT(compared_misses, 100);

        const ThreadLimit one_thread(1);
        CHECK(world_hits_of(tree, rays) == hits);
    }
}

TEST_CASE("world rays follow a refit, miss if they are bad, and refuse what does not fit") {
    const auto plate = [](double z) {
        return Mesh({{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, {{0, 1, 2}}, {0, 0, z});
    };
    const Mesh mesh = plate(1);
    const RayTree tree(mesh);
    const WorldRay up{{0.25, 0.5, 0}, {0, 0, 2}};
    CHECK(world_hits_of(tree, {up})[0] == WorldHit{0.5, 0.25, 0.5, 0});
    CHECK(world_hits_of(tree.refitted(plate(3)), {up})[0] == WorldHit{1.5, 0.25, 0.5, 0});

    const double infinity = std::numeric_limits<double>::infinity();
    const std::vector<WorldRay> bad{
        {up.origin, {}}, {up.origin, {0, 0, infinity}}, {{std::nan(""), 0.5, 0}, up.direction}};
    CHECK(world_hits_of(tree, bad) == std::vector<WorldHit>(bad.size()));
    CHECK(world_hits_of(RayTree(Mesh()), {up})[0] == WorldHit{});

    CHECK_THROWS_AS(cast_rays(tree, bad, {}), InputError);
    const MeshInstance instance;
    CHECK_THROWS_AS(world_hits_of(RayTree({&mesh, 1}, {&instance, 1}), {up}), InputError);
}

}  // namespace
}  // namespace pluck::test
